import type { XmlElement } from "../xml/tree.ts";

/** A CAP element that holds text. */
export interface Leaf {
  readonly name: string;
  readonly element: XmlElement;
  /** As written. */
  readonly raw: string;
  /** Trimmed, as in the model. */
  readonly text: string;
}

/** Where a piece of an element's text first stands in the source. `undefined` if it is written with references. */
export function offsetIn(source: string, { start, end }: XmlElement, piece: string): number | undefined {
  const markup = source.slice(start, end);
  const index = markup.indexOf(piece, markup.indexOf(">") + 1);
  return index < 0 || index >= markup.lastIndexOf("</") ? undefined : start + index;
}
