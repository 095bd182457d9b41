import { XmlError } from "./error.ts";
import { parseXml } from "./parse.ts";
import { countWhile } from "./position.ts";
import { walk, type XmlDocument, type XmlFlaw } from "./tree.ts";

/** `length` characters of the source, from `index`, that stand for `yields` characters of the text. */
export interface Escape {
  readonly index: number;
  readonly length: number;
  readonly yields: number;
}

/** A document carried as text inside a piece of another: in an XML element, or in a JSON string. */
export interface Escaped extends Pick<XmlDocument, "source" | "origin" | "flaws"> {
  /** The document, unescaped. */
  readonly text: string;
  /** Where its escaped form begins in `source`. */
  readonly start: number;
  readonly escapes: Iterable<Escape>;
}

/**
 * Parses a carried document, with every offset leading to its place in the outer file.
 * @throws XmlError
 */
export function parseEscaped(escaped: Escaped): XmlDocument {
  const { source, origin } = escaped;
  // White space before the declaration is the outer document's layout.
  const text = escaped.text.trimStart();
  const place = placer(escaped, escaped.text.length - text.length);
  const placed = (flaw: XmlFlaw): XmlFlaw => ({ ...flaw, offset: place(flaw.offset) });
  try {
    const document = parseXml(text);
    walk(document.root, (element) => {
      Object.assign(element, { start: place(element.start), end: place(element.end) });
    });
    return { ...document, source, origin, flaws: escaped.flaws };
  } catch (error) {
    throw error instanceof XmlError ? new XmlError(placed(error.flaw), source, origin) : error;
  }
}

function placer({ start, escapes }: Escaped, skipped: number): (offset: number) => number {
  // From each of these offsets in the text onward, the source lies that far ahead.
  const offsets: number[] = [];
  const leads: number[] = [];
  let lead = start;
  for (const { index, length, yields } of escapes) {
    offsets.push(index - lead + yields);
    lead += length - yields;
    leads.push(lead);
  }
  return (offset) => {
    const passed = countWhile(offsets, (from) => from <= offset + skipped);
    return offset + skipped + (leads[passed - 1] ?? start);
  };
}

/** The escapes in an element's character data, which is well formed and lies from `start` to `end`. */
export function* xmlEscapes(source: string, start: number, end: number): Generator<Escape> {
  const inText = /<!\[CDATA\[|<!--[^]*?-->|<\?[^]*?\?>|&[^;]+;|\r\n/g;
  const inCdata = /]]>|\r\n/g;
  let pattern = inText;
  for (let at = start; ;) {
    pattern.lastIndex = at;
    const match = pattern.exec(source);
    if (!match || match.index >= end) return;
    const { 0: escape, index } = match;
    at = index + escape.length;
    if (escape === "<![CDATA[") pattern = inCdata;
    if (escape === "]]>") pattern = inText;
    const astral = escape.startsWith("&#") && Number(`0${escape.slice(2, -1)}`) > 0xffff;
    const width = astral ? 2 : 1;
    yield { index, length: escape.length, yields: /^[<\]]/.test(escape) ? 0 : width };
  }
}
