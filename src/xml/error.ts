import { TocsinError } from "../errors.ts";
import { positionAt } from "./position.ts";
import type { XmlFlaw } from "./tree.ts";

/** Input that cannot be read at all. `code` is the id of the rule under which `check` reports it. */
export class XmlError extends TocsinError {
  override readonly name: string = "XmlError";
  readonly flaw: XmlFlaw;
  readonly line: number;
  readonly column: number;
  readonly #source: string;

  constructor(flaw: XmlFlaw, source = "") {
    const { line, column } = positionAt(source, flaw.offset);
    super(flaw.code, `${source && `Line ${line}, column ${column}: `}${flaw.message} ${flaw.fix}`);
    this.flaw = flaw;
    this.line = line;
    this.column = column;
    this.#source = source;
  }

  /** The decoded text, for showing the place. A getter, so that logging the error does not print it. */
  get source(): string {
    return this.#source;
  }
}
