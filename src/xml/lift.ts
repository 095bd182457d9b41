import { isElement, type XmlDocument, type XmlElement, type XmlNamespace } from "./tree.ts";
import { escapeAttribute } from "./write.ts";

/**
 * Takes an element out of its envelope or feed as a document of its own, without parsing it again.
 *
 * It keeps only those outer namespace declarations that it uses. IPAWS signatures cover the inclusive
 * canonical form of the alert alone, so one more namespace in scope would break them.
 */
export function lift(document: XmlDocument, element: XmlElement): XmlDocument {
  if (element === document.root) return document;
  const borrowed = new Map<string, XmlNamespace>();
  const copy = copyTree(element, undefined, borrowed);
  copy.namespaces = [...element.namespaces, ...borrowed.values()];

  const { source } = document;
  const { start, end } = element;
  const afterName = start + 1 + element.name.length;
  const declarations = [...borrowed.values()]
    .map(({ prefix, uri }) => ` xmlns${prefix && `:${prefix}`}="${escapeAttribute(uri)}"`)
    .join("");
  return {
    source,
    text: source.slice(start, afterName) + declarations + source.slice(afterName, end),
    prolog: [],
    root: copy,
    epilog: [],
    flaws: document.flaws.filter(({ offset }) => offset >= start && offset < end),
  };
}

type Copy = { -readonly [Key in keyof XmlElement]: XmlElement[Key] };

function copyTree(
  element: XmlElement,
  parent: XmlElement | undefined,
  borrowed: Map<string, XmlNamespace>,
): Copy {
  const copy: Copy = { ...element, parent };
  borrowIfNeeded(copy, element, borrowed);
  for (const attribute of element.attributes) borrowIfNeeded(copy, attribute, borrowed);
  copy.children = element.children.map((node) => (isElement(node) ? copyTree(node, copy, borrowed) : node));
  return copy;
}

function borrowIfNeeded(
  user: XmlElement,
  { prefix, uri }: XmlNamespace,
  borrowed: Map<string, XmlNamespace>,
): void {
  if (uri === "" || prefix === "xml") return;
  for (let scope: XmlElement | undefined = user; scope; scope = scope.parent) {
    for (const declared of scope.namespaces) if (declared.prefix === prefix) return;
  }
  borrowed.set(prefix, { prefix, uri });
}
