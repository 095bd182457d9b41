/** Small pieces of the findings' wording. */

export { either, quote } from "../channels/wording.ts";

const LONGEST_NAME = 60;

/** A name from the alert, short enough for a message. */
export function clip(text: string): string {
  return text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME).toWellFormed()}...` : text;
}

/** The whole character at an index, even if it takes two code units. */
export function characterAt(text: string, index: number): string {
  return String.fromCodePoint(text.codePointAt(index) ?? 0x20);
}
