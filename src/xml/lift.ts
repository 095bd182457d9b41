import { countWhile } from "./position.ts";
import {
  isElement,
  type XmlDocument,
  type XmlElement,
  type XmlFlaw,
  type XmlName,
  type XmlNamespace,
} from "./tree.ts";
import { escapeAttribute } from "./write.ts";

/**
 * Takes an element out of its envelope or feed as a document of its own, without parsing it again.
 *
 * It keeps only those outer namespace declarations that it uses. IPAWS signatures cover the inclusive
 * canonical form of the alert alone, so one more namespace in scope would break them.
 */
export function lift(document: XmlDocument, element: XmlElement): XmlDocument {
  if (element === document.root && !document.origin) return document;
  const borrowed = new Map<string, XmlNamespace>();
  const copy = copyTree(element, undefined, [], borrowed);
  copy.namespaces = [...element.namespaces, ...borrowed.values()];

  const { source, origin } = document;
  const { start, end } = element;
  const afterName = start + 1 + element.name.length;
  const declarations = [...borrowed.values()]
    .map(({ prefix, uri }) => ` xmlns${prefix && `:${prefix}`}="${escapeAttribute(uri)}"`)
    .join("");
  return {
    source,
    origin,
    text: source.slice(start, afterName) + declarations + source.slice(afterName, end),
    prolog: [],
    root: copy,
    epilog: [],
    flaws: flawsWithin(document, element),
  };
}

export function flawsWithin({ flaws }: XmlDocument, { start, end }: XmlElement): XmlFlaw[] {
  const before = (limit: number): number => countWhile(flaws, ({ offset }) => offset < limit);
  return flaws.slice(before(start), before(end));
}

type Copy = { -readonly [Key in keyof XmlElement]: XmlElement[Key] };

/** `outer` holds the prefixes that each enclosing element of the copy declares. */
function copyTree(
  element: XmlElement,
  parent: XmlElement | undefined,
  outer: readonly ReadonlySet<string>[],
  borrowed: Map<string, XmlNamespace>,
): Copy {
  const { namespaces, attributes, children } = element;
  const scopes =
    namespaces.length === 0 ? outer : [...outer, new Set(namespaces.map(({ prefix }) => prefix))];
  borrow(element, scopes, borrowed);
  for (const attribute of attributes) borrow(attribute, scopes, borrowed);
  const copy: Copy = { ...element, parent };
  copy.children = children.map((node) => (isElement(node) ? copyTree(node, copy, scopes, borrowed) : node));
  return copy;
}

function borrow(
  { prefix, uri }: XmlName,
  scopes: readonly ReadonlySet<string>[],
  borrowed: Map<string, XmlNamespace>,
): void {
  if (uri === "" || prefix === "xml" || scopes.some((scope) => scope.has(prefix))) return;
  borrowed.set(prefix, { prefix, uri });
}
