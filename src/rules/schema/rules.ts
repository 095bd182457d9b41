import type { Requirement, Where } from "../../cap/rule.ts";

const SCHEMA = "CAP, section 3.4 (XML Schema)";

/** What reading and validating can find. One pass finds them all, so these have no function each. */
export const SCHEMA_RULES = [
  {
    id: "xml/syntax",
    level: "error",
    source: "XML 1.0, section 2",
    summary: "The file is well-formed XML.",
  },
  {
    id: "xml/encoding",
    level: "error",
    source: "XML 1.0, section 4.3.3",
    summary:
      "Every byte belongs to the encoding that the byte order mark or declaration names, or else to UTF-8.",
  },
  {
    id: "xml/declaration",
    level: "error",
    source: "XML 1.0, section 2.8",
    summary: "Nothing stands before the XML declaration, not even a blank line.",
  },
  {
    id: "xml/doctype",
    level: "error",
    source: "Tocsin's limits",
    summary: "There is no DOCTYPE, whose entities could change what the message says.",
  },
  {
    id: "xml/depth",
    level: "error",
    source: "Tocsin's limits",
    summary: "Elements nest at most 64 deep.",
  },
  {
    id: "xml/size",
    level: "error",
    source: "Tocsin's limits",
    summary: "An alert takes at most 8 MiB.",
  },
  {
    id: "schema/root",
    level: "error",
    source: "CAP, section 3.2.1, alert",
    summary: "The root is `alert`, in the namespace of CAP 1.0, 1.1 or 1.2.",
  },
  {
    id: "schema/encrypted",
    level: "error",
    source: "CAP 1.1, section 3.3.2.2",
    summary: "An encrypted alert must be decrypted before it can be validated.",
  },
  {
    id: "schema/element",
    level: "error",
    source: SCHEMA,
    summary: "Every element is one that this version of CAP defines.",
  },
  {
    id: "schema/order",
    level: "error",
    source: SCHEMA,
    summary: "Every element stands inside its own parent, in the schema's order.",
  },
  {
    id: "schema/missing",
    level: "error",
    source: SCHEMA,
    summary: "Every required element is present.",
  },
  {
    id: "schema/repeated",
    level: "error",
    source: SCHEMA,
    summary: "Only elements that may repeat do.",
  },
  {
    id: "schema/attribute",
    level: "error",
    source: SCHEMA,
    summary:
      "CAP elements have no attributes, apart from XML Schema's own location hints and a fitting `xsi:type`.",
  },
  {
    id: "schema/content",
    level: "error",
    source: SCHEMA,
    summary: "An element holds either text or other elements, as the schema says, and never both.",
  },
  {
    id: "schema/code",
    level: "error",
    source: SCHEMA,
    summary: "A code is one of the schema's values, in the same case and with no white space around it.",
  },
  {
    id: "schema/time",
    level: "error",
    source: SCHEMA,
    summary: "A time is a real date and time. CAP 1.2 wants whole seconds and a numeric offset.",
  },
  {
    id: "schema/value",
    level: "error",
    source: SCHEMA,
    summary: "A language tag, URI or number has the form that its type requires.",
  },
  {
    id: "schema/signature",
    level: "warning",
    source: "CAP 1.1, section 3.3.2.1",
    summary:
      "CAP 1.1 permits a signature, but its schema has no place for one, so strict validators refuse it.",
  },
  {
    id: "schema/avoid",
    level: "warning",
    source: "IPAWS profile for CAP 1.1, section 2, responseType",
    summary: "The IPAWS profile permits the response `Avoid` in CAP 1.1, but the schema lacks it.",
  },
] as const satisfies readonly Requirement[];

export type SchemaRuleId = (typeof SCHEMA_RULES)[number]["id"];

export type Complain = (
  rule: SchemaRuleId,
  where: Where,
  message: string,
  fix: string,
  offset?: number,
) => void;

const BY_ID: ReadonlyMap<string, Requirement> = new Map(SCHEMA_RULES.map((rule) => [rule.id, rule]));

/** The rule under which a flaw's code is reported. */
export function schemaRule(code: string): Requirement {
  return BY_ID.get(code) ?? SCHEMA_RULES[0];
}
