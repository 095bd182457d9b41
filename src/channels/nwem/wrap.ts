import { substituteAll } from "../wea/alphabet.ts";

/** The width at which the National Weather Service's own formatter wraps. */
const COLUMNS = 66;

/** What starts or ends a product or one of its sections, wherever in a line a decoder might find it. */
const DELIMITERS = /\${2,}|&{2,}|N{4,}|(?:ZC){2,}Z?/gi;

/** A line that a decoder would take for a WMO heading, a UGC line, a VTEC string or a polygon. */
const CODED_LINE = /^(?:[A-Z]{4}\d\d [A-Z]{4} \d{6}|[A-Z]{2}[CZ](?:\d{3}|ALL)[->]|\/[OTEX]\.[A-Z]{3}\.)/i;

/** Text from an alert as lines that are only ever text: nothing in them can end a product or begin another. */
export function wrapText(text: string): string[] {
  // An invisible character is dropped first, so that it cannot hide a delimiter.
  const plain = text
    .normalize("NFC")
    .replace(/\p{Cf}/gu, "")
    .replaceAll("•", "*")
    .replace(/[‘’“”\u2010-\u2015−…]/g, substituteAll)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(DELIMITERS, (delimiter) => delimiter.split("").join(" "))
    .replace(/(LAT)\.\.\.(LON)/gi, "$1/$2");
  const pieces = plain.trim().split(/(?<= |\.\.\.(?![. ]))/);
  return fill(pieces.flatMap(breakUp)).map((line) => (CODED_LINE.test(line) ? `* ${line}` : line));
}

/** A blank line or a bullet starts a paragraph. Other line breaks are the sender's wrapping, not ours. */
export function paragraphsOf(text: string | undefined): string[] {
  return text?.split(/\n[ \t\r]*(?:\n|(?=[-*•][ \t]))/) ?? [];
}

/** Puts as many pieces on each line as fit. */
export function fill(pieces: readonly string[]): string[] {
  const lines: string[] = [];
  let line = "";
  for (const piece of pieces) {
    if (line.length + piece.trimEnd().length > COLUMNS) {
      lines.push(line.trimEnd());
      line = "";
    }
    line += piece;
  }
  return line === "" ? lines : [...lines, line.trimEnd()];
}

/** A word longer than a line, such as a URL, breaks after a dash or a slash if it can. */
function breakUp(piece: string): string[] {
  if (piece.trimEnd().length <= COLUMNS) return [piece];
  return piece.match(/[^-/ ]{1,32}[-/]? ?|[-/] ?/gu) ?? [];
}
