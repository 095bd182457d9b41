import fc from "fast-check";
import { XmlC14NMode, XmlDocument } from "libxml2-wasm";
import { describe, expect, test } from "vitest";
import { canonicalize } from "../../src/xml/canonicalize.ts";
import { parseXml } from "../../src/xml/parse.ts";
import { childElements } from "../../src/xml/tree.ts";
import { awkwardDocuments, prefixLists } from "../support/documents.ts";

const MODES = {
  "1.0": XmlC14NMode.XML_C14N_1_0,
  "1.1": XmlC14NMode.XML_C14N_1_1,
  exclusive: XmlC14NMode.XML_C14N_EXCLUSIVE_1_0,
};

function libxml2(xml, { method, comments, inclusivePrefixes }, path) {
  const document = XmlDocument.fromString(xml);
  try {
    return (path ? document.get(path) : document).canonicalizeToString({
      mode: MODES[method],
      withComments: comments,
      inclusiveNamespacePrefixes: inclusivePrefixes,
    });
  } finally {
    document.dispose();
  }
}

const firstChild = (xml) => childElements(parseXml(xml).root)[0];

describe.each(Object.keys(MODES))("method %s agrees with libxml2", (method) => {
  const settings = fc.record({
    method: fc.constant(method),
    comments: fc.boolean(),
    inclusivePrefixes: method === "exclusive" ? prefixLists : fc.constant(undefined),
  });

  test("on whole documents", () => {
    const property = fc.property(awkwardDocuments, settings, (xml, how) => {
      expect(canonicalize(parseXml(xml), how)).toBe(libxml2(xml, how));
    });
    fc.assert(property, { numRuns: 400 });
  });

  test("on an element inside a document", () => {
    const property = fc.property(awkwardDocuments.filter(firstChild), settings, (xml, how) => {
      expect(canonicalize(firstChild(xml), how)).toBe(libxml2(xml, how, "/*/*[1]"));
    });
    fc.assert(property, { numRuns: 400 });
  });
});

const EXCLUSIVE = { method: "exclusive", comments: false };
const INCLUSIVE = { method: "1.0", comments: false };

test("the default namespace can be listed as inclusive", () => {
  const inner = firstChild('<r xmlns="urn:d" xmlns:p="urn:p"><p:e/></r>');
  expect(canonicalize(inner, EXCLUSIVE)).toBe('<p:e xmlns:p="urn:p"></p:e>');
  expect(canonicalize(inner, { ...EXCLUSIVE, inclusivePrefixes: [""] })).toBe(
    '<p:e xmlns="urn:d" xmlns:p="urn:p"></p:e>',
  );
});

test("version 1.1 inherits no xml:id, and refuses to guess at xml:base", () => {
  const inner = firstChild('<r xml:id="i" xml:lang="es"><e/></r>');
  expect(canonicalize(inner, INCLUSIVE)).toBe('<e xml:id="i" xml:lang="es"></e>');
  expect(canonicalize(inner, { method: "1.1" })).toBe('<e xml:lang="es"></e>');
  expect(() => canonicalize(firstChild('<r xml:base="a/"><e/></r>'), { method: "1.1" })).toThrow("xml:base");
});

test("an omitted subtree leaves the text around it", () => {
  const document = parseXml("<r>a<s><t/></s>b</r>");
  expect(canonicalize(document, INCLUSIVE, childElements(document.root))).toBe("<r>ab</r>");
});

test.each([" urn:a", "urn:a&#10;", "urn:a\u00a0", " "])("the padded namespace %j is refused", (uri) => {
  const document = parseXml(`<r xmlns="${uri}"><e/></r>`);
  expect(() => canonicalize(document, INCLUSIVE)).toThrow("white space");
  expect(() => canonicalize(childElements(document.root)[0], EXCLUSIVE)).toThrow("white space");
});

test("a document that would swell a hundredfold is refused", () => {
  const document = parseXml(`<r xmlns:p="urn:${"x".repeat(1000)}">${"<p:e/>".repeat(5000)}</r>`);
  expect(() => canonicalize(document, EXCLUSIVE)).toThrow("many times its own size");
});
