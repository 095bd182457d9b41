import fc from "fast-check";

const PREFIXES = ["a", "b", "é"];
const URIS = ["urn:one", "urn:two", "http://example.org/z"];
const NAMES = ["x", "y", "Z", "\uff21", "\u{10400}"];

const pieces = (...choices) =>
  fc.array(fc.constantFrom(...choices), { maxLength: 4 }).map((all) => all.join(""));
const COMMON = ["t", " ", "\t", "\n", "\r", "\r\n", "é", "\u2028", "\u0085", "😀", ">"];
const ESCAPED = ["&amp;", "&lt;", "&gt;", "&quot;", "&apos;", "&#9;", "&#10;", "&#13;", "&#x1F600;"];

const comment = pieces(...COMMON, "&", "<").map((text) => `<!--${text}-->`);
const instruction = pieces(...COMMON, "&", "<").map((body) => `<?pi${body && ` ${body}`}?>`);
const cdata = pieces(...COMMON, "&", "<").map((text) => `<![CDATA[${text}]]>`);
const text = pieces(...COMMON, ...ESCAPED, '"', "'");

const name = fc.tuple(fc.constantFrom("", ...PREFIXES), fc.constantFrom(...NAMES));
const declaration = fc.oneof(
  fc.tuple(fc.constantFrom(...PREFIXES), fc.constantFrom(...URIS)),
  fc.tuple(fc.constant(""), fc.constantFrom("", ...URIS)),
);
const attribute = fc.tuple(
  fc.oneof({ arbitrary: name, weight: 4 }, fc.constant(["xml", "lang"])),
  pieces(...COMMON, ...ESCAPED, "'"),
);

function node(depth) {
  const leaves = [text, comment, instruction, cdata];
  const child =
    depth === 0 ? fc.oneof(...leaves) : fc.oneof(...leaves, { arbitrary: node(depth - 1), weight: 5 });
  return fc.record({
    name,
    declarations: fc.uniqueArray(declaration, { selector: ([prefix]) => prefix, maxLength: 3 }),
    attributes: fc.array(attribute, { maxLength: 4 }),
    children: fc.array(child, { maxLength: 3 }),
  });
}

/** Writes an element, dropping any prefix that is not in scope and any attribute that would repeat. */
function write({ name, declarations, attributes, children }, outer) {
  const scope = new Map([...outer, ...declarations]);
  const bound = (prefix) => (prefix && scope.has(prefix) ? prefix : "");
  const qualify = ([prefix, local]) => (bound(prefix) ? `${prefix}:${local}` : local);
  const expand = ([prefix, local]) => `${bound(prefix) && scope.get(prefix)} ${local}`;
  const distinct = new Map(attributes.map(([key, value]) => [expand(key), ` ${qualify(key)} = "${value}"`]));
  const xmlns = declarations.map(([prefix, uri]) => ` xmlns${prefix && `:${prefix}`}='${uri}'`);
  const tag = qualify(name) + [...distinct.values(), ...xmlns].join("");
  const content = children.map((child) => (typeof child === "string" ? child : write(child, scope))).join("");
  return content ? `<${tag}>${content}</${qualify(name)} >` : `<${tag}/>`;
}

/** Well-formed elements that are rich in what canonicalization must get right. */
export const awkwardElements = node(3).map((root) => write(root, [["xml", "xml"]]));

const outside = fc.array(fc.oneof(comment, instruction, fc.constant("\n")), { maxLength: 2 });
export const awkwardDocuments = fc
  .tuple(outside, awkwardElements, outside)
  .map((parts) => parts.flat().join(""));

export const prefixLists = fc.subarray(PREFIXES);
