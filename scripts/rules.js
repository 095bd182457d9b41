// npm run docs:rules writes docs/rules.md from the rule table.
import { writeFileSync } from "node:fs";
import { REFERENCE } from "../dist/rules/reference.js";
import { ruleReference } from "./rule-reference.js";

writeFileSync(new URL("../docs/rules.md", import.meta.url), ruleReference(REFERENCE));
