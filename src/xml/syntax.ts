import { characterAt, describeCharacter } from "./characters.ts";
import type { XmlElement, XmlFlaw } from "./tree.ts";

const BARE_AMPERSAND =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:]]>|$)|<\?[^]*?(?:\?>|$)|(&)(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)/g;

export const MAX_DEPTH = 64;
export const TOO_DEEP = {
  code: "xml/depth",
  message: `Elements are nested more than ${MAX_DEPTH} deep.`,
  fix: "Flatten the document.",
};
export const CUT_SHORT = "It looks cut short: get the whole file.";

const RETYPE = "Retype it with plain spaces and straight quotes.";

/**
 * Rewords the parser's complaint for the person who must mend the file.
 * `offset` is the last character read, and `open` the innermost element not yet closed.
 */
export function explainSyntax(complaint: string, source: string, offset: number, open?: XmlElement): XmlFlaw {
  const flaw = (message: string, fix: string, at = offset): XmlFlaw => ({
    code: "xml/syntax",
    message,
    fix,
    offset: at,
  });

  const first = source.search(/[^ \t\r\n]/);
  if (source[first] !== "<") {
    const message = `This is not XML: it begins with ${describeCharacter(characterAt(source, first))}.`;
    return flaw(message, "An XML document begins with <.", first);
  }

  // The parser takes all up to the next semicolon for an entity's name, so it complains far too late.
  for (const { 1: ampersand, index } of source.slice(0, offset + 1).matchAll(BARE_AMPERSAND)) {
    if (!ampersand) continue;
    const entity = /^&\w{1,32};/.exec(source.slice(index, index + 34))?.[0];
    return entity
      ? flaw(`XML does not define ${entity}.`, "Write the character itself, or &#NNN;.", index)
      : flaw("A bare & is not allowed in XML.", "Write it as &amp;.", index);
  }

  if (open && /^(unclosed tag|unexpected end)/.test(complaint)) {
    return flaw(`The file ends inside <${open.name}>.`, CUT_SHORT);
  }
  if (open && complaint.startsWith("unexpected close tag")) {
    const start = source.lastIndexOf("<", offset);
    const message = `${source.slice(start, offset + 1)} does not match the open element <${open.name}>.`;
    return flaw(message, `Close it with </${open.name}> first.`, start);
  }
  if (complaint.startsWith("text data outside")) {
    const start = startOfText(source, offset);
    const name = describeCharacter(characterAt(source, start));
    return flaw(`There is text outside the root element: it begins with ${name}.`, "Remove it.", start);
  }

  // A curly quote does not close a value, so the parser reads on to the next tag before it complains.
  const tagStart = source.lastIndexOf("<", offset - 1);
  const curly = source.slice(tagStart, offset).search(/[\u2018\u2019\u201c\u201d]/);
  const inTag = /^<[^!>][^>]*$/.test(source.slice(tagStart, tagStart + curly));
  if (curly >= 0 && inTag) {
    return flaw(
      `The markup holds ${describeCharacter(characterAt(source, tagStart + curly))}.`,
      RETYPE,
      tagStart + curly,
    );
  }

  const character = characterAt(source, offset);
  const name = describeCharacter(character);
  if (complaint === "disallowed character." && character !== "<") {
    return flaw(`XML does not allow ${name}.`, "Remove it.");
  }
  if (character > "~") return flaw(`The markup holds ${name}.`, RETYPE);
  if (complaint.startsWith("disallowed character")) {
    return flaw(`A tag cannot hold ${name} here.`, "Mend the tag, or write < as &lt;.");
  }
  return flaw(`The XML is not well formed: ${complaint.replace(/\.?$/, ".")}`, "Mend the markup.");
}

function startOfText(source: string, offset: number): number {
  const afterTag = source.lastIndexOf(">", offset - 1) + 1;
  return afterTag + Math.max(0, source.slice(afterTag, offset + 1).search(/[^ \t\r\n]/));
}
