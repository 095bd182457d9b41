export const SCHEMA_SUMMARIES: Readonly<Record<string, string>> = {
  "xml/syntax": "The file is well-formed XML.",
  "xml/encoding":
    "Every byte belongs to the encoding that the byte order mark or declaration names, or else to UTF-8.",
  "xml/declaration": "Nothing stands before the XML declaration, not even a blank line.",
  "xml/doctype": "There is no DOCTYPE, whose entities could change what the message says.",
  "xml/depth": "Elements nest at most 64 deep.",
  "xml/size": "An alert takes at most 8 MiB, and 524,288 elements, attributes and comments.",
  "schema/root": "The root is `alert`, in the namespace of CAP 1.0, 1.1 or 1.2.",
  "schema/encrypted": "An encrypted alert must be decrypted before it can be validated.",
  "schema/element": "Every element is one that this version of CAP defines.",
  "schema/order": "Every element stands inside its own parent, in the schema's order.",
  "schema/missing": "Every required element is present.",
  "schema/repeated": "Only elements that may repeat do.",
  "schema/attribute":
    "CAP elements have no attributes, apart from XML Schema's own location hints and a fitting `xsi:type`.",
  "schema/content": "An element holds either text or other elements, as the schema says, and never both.",
  "schema/code": "A code is one of the schema's values, in the same case and with no white space around it.",
  "schema/time": "A time is a real date and time. CAP 1.2 wants whole seconds and a numeric offset.",
  "schema/value":
    "A language tag, URI or number has the form that its type requires, and the text of a model holds only characters that XML can carry.",
  "schema/signature":
    "CAP 1.1 permits a signature, but its schema has no place for one, so strict validators refuse it.",
  "schema/avoid": "The IPAWS profile permits the response `Avoid` in CAP 1.1, but the schema lacks it.",
};
