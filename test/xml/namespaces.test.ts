import fc from "fast-check";
import { XmlDocument } from "libxml2-wasm";
import { expect, test } from "vitest";
import { XmlError } from "../../src/xml/error.ts";
import { parseXml } from "../../src/xml/parse.ts";
import { walk } from "../../src/xml/tree.ts";

const XML = "http://www.w3.org/XML/1998/namespace";
const XMLNS = "http://www.w3.org/2000/xmlns/";
const ILL_FORMED = "ill-formed";

function ours(text) {
  const names = [];
  try {
    walk(parseXml(text).root, (element) => {
      for (const { local, uri } of [element, ...element.attributes]) names.push(`${uri} ${local}`);
    });
  } catch (error) {
    if (error instanceof XmlError) return ILL_FORMED;
    throw error;
  }
  return names;
}

function libxml2(text) {
  let document;
  try {
    document = XmlDocument.fromString(text);
    const nodes = document.find("//*").flatMap((element) => [element, ...element.attrs]);
    return nodes.map(({ name, namespaceUri }) => `${namespaceUri} ${name}`);
  } catch {
    return ILL_FORMED;
  } finally {
    document?.dispose();
  }
}

test.each([
  "<p:a/>",
  '<a p:x="1"/>',
  '<a><b xmlns:p="urn:p"/><p:c/></a>',
  '<a xmlns:p=""/>',
  '<a xmlns:="urn:p"/>',
  '<a xmlns:p:q="urn:p"/>',
  '<a xmlns:xmlns="urn:p"/>',
  '<a xmlns:xml="urn:p"/>',
  `<a xmlns:p="${XML}"/>`,
  `<a xmlns="${XML}"/>`,
  `<a xmlns:p="${XMLNS}"/>`,
  `<a xmlns="${XMLNS}"/>`,
  '<a xmlns="urn:p" xmlns="urn:p"/>',
  '<a xmlns:p="urn:p" xmlns:q="urn:p" p:x="1" q:x="2"/>',
  "<xmlns:a/>",
  "<:a/>",
  ...["p:", "p:a:b", "p:1", "p:-", "p:\u0301"].map((name) => `<${name} xmlns:p="urn:p"/>`),
  "<?p:q?><a/>",
])("%s is refused, as libxml2 refuses it", (text) => {
  expect([ours(text), libxml2(text)]).toEqual([ILL_FORMED, ILL_FORMED]);
});

test("every element and attribute is in the namespace that libxml2 gives it", () => {
  const declarations = ['xmlns=""', 'xmlns="urn:1"', 'xmlns:p="urn:1"', 'xmlns:p="urn:2"', 'xmlns:q="urn:2"'];
  const attributes = ['x=""', 'p:x=""', 'q:x=""', 'xml:lang="en"', 'xmlnsx=""', `xmlns:xml="${XML}"`];
  const { element } = fc.letrec((tie) => ({
    element: fc
      .tuple(
        fc.constantFrom("a", "b", "xmlns", "p:a", "q:a", "xml:a"),
        fc.shuffledSubarray([...declarations, ...attributes], { maxLength: 2 }),
        fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie("element"), { maxLength: 2 })),
      )
      .map(([name, written, children]) => `<${name} ${written.join(" ")}>${children.join("")}</${name}>`),
  }));
  const roots = fc.constantFrom("", 'xmlns="urn:0" xmlns:p="urn:3" xmlns:q="urn:4"');
  fc.assert(
    fc.property(roots, element, element, (root, first, second) => {
      const text = `<r ${root}>${first}${second}</r>`;
      expect(ours(text)).toEqual(libxml2(text));
    }),
    { numRuns: 1000 },
  );
});
