// npm run docs:rules writes docs/rules.md from the rule table.
import { writeFileSync } from "node:fs";
import { RULES, scopeOf } from "../dist/rules/table.js";
import { ruleReference } from "./rule-reference.js";

writeFileSync(new URL("../docs/rules.md", import.meta.url), ruleReference(RULES, scopeOf));
