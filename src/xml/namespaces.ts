/** Namespaces in XML 1.0. The parser's own mode for them makes objects for every tag, and is a fifth slower. */
import type { XmlAttribute, XmlName, XmlNamespace } from "./tree.ts";

/** The namespace that a prefix stands for, if any. */
export type Resolver = (prefix: string) => string | undefined;

/** An attribute or a declaration, as written. */
export type Written = Pick<XmlAttribute, "name" | "value">;

/** Is told what is not well formed, and throws. */
interface Parser {
  fail(complaint: string): never;
}

const XML = "http://www.w3.org/XML/1998/namespace";
const XMLNS = "http://www.w3.org/2000/xmlns/";
/** Of a name, which the parser has checked: a colon at either end, a second one, or a local part that starts badly. */
const MALFORMED = /^:|:(?:$|.*:|[-.\d\xb7\u203f\u2040]|[\u0300-\u036f])/;

export const OUTERMOST: Resolver = (prefix) => (prefix === "xml" ? XML : undefined);

export function isDeclaration({ name }: Written): boolean {
  return name === "xmlns" || name.startsWith("xmlns:");
}

/** The namespace is kept as written, because a signature must notice added white space. */
export function readDeclaration({ name, value }: Written, parser: Parser): XmlNamespace {
  const prefix = name.slice("xmlns:".length);
  const uri = value.trim();
  const reserved = prefix === "xmlns" || uri === XMLNS || (prefix === "xml") !== (uri === XML);
  if (reserved || (prefix && !uri) || MALFORMED.test(name)) parser.fail(`${name}="${value}" is not allowed`);
  return { prefix, uri: value };
}

/** The scope inside an element with these declarations. */
export function scopeOf(namespaces: readonly XmlNamespace[], outer: Resolver): Resolver {
  if (namespaces.length === 0) return outer;
  const declared = new Map<string, string>();
  for (const { prefix, uri } of namespaces) declared.set(prefix, uri.trim());
  return (prefix) => declared.get(prefix) ?? outer(prefix);
}

/** `unprefixed` is the namespace of a name without a prefix. */
export function qualify(name: string, unprefixed: string, scope: Resolver, parser: Parser): XmlName {
  const colon = name.indexOf(":");
  if (colon < 0) return { name, prefix: "", local: name, uri: unprefixed };
  if (MALFORMED.test(name)) parser.fail(`malformed name: ${name}`);
  const prefix = name.slice(0, colon);
  const uri = scope(prefix) || parser.fail(`unbound namespace prefix: "${prefix}"`);
  return { name, prefix, local: name.slice(colon + 1), uri };
}

export function readAttributes(written: readonly Written[], scope: Resolver, parser: Parser): XmlAttribute[] {
  const attributes = written.map(({ name, value }) => {
    const { prefix, local, uri } = qualify(name, "", scope, parser);
    return { name, prefix, local, uri, value };
  });
  if (
    attributes.length > 1 &&
    new Set(attributes.map(({ local, uri }) => `${local} ${uri}`)).size < attributes.length
  ) {
    parser.fail("duplicate attribute");
  }
  return attributes;
}
