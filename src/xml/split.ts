import { Cutter, type Piece } from "./cutter.ts";
import type { Decoded } from "./decode.ts";
import { errorAt, type XmlError } from "./error.ts";
import { OUTERMOST, scopeOf, type Resolver } from "./namespaces.ts";
import type { Position } from "./position.ts";
import { CUT_SHORT, MAX_DEPTH, TOO_DEEP } from "./syntax.ts";

/** A start tag, as far as it can be read without parsing. */
export interface Tag {
  readonly name: string;
  readonly local: string;
  readonly uri: string;
  /** The namespaces in scope inside it. */
  readonly resolve: Resolver;
}

/** An element that was cut out, ready for `parsePiece`. */
export interface Cutting extends Piece {
  readonly tag: Tag;
}

/** The start of a comment, CDATA section or instruction; or a tag, of which a broken one gives just its name. */
const MARKUP =
  /<(?:(!--|!\[CDATA\[|\?)|(\/?)([^\s<>/!?]+)([^<>"']*(?:(?:"[^<"]*"|'[^<']*')[^<>"']*){0,1000}>)?)/g;
const CLOSERS: Readonly<Record<string, string>> = { "!--": "-->", "![CDATA[": "]]>", "?": "?>" };
const DECLARATION = /\sxmlns(?::([^\s="']+))?\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
/** A tag may straddle chunks up to this length. */
const LONGEST_TAG = 65_536;

/**
 * Cuts chosen elements out of a document of any size. It follows only how tags nest, so an element that is
 * not well formed spoils no other, and memory holds one element at a time.
 */
export class XmlSplitter {
  root: (Tag & { readonly position: Position }) | undefined;
  /** The first sign that the document around the cuttings is broken. */
  fault: XmlError | undefined;
  endedInCutting = false;
  readonly #wanted: (tag: Tag) => boolean;
  readonly #cutter: Cutter;
  readonly #open: Tag[] = [];
  /** What ends the comment, CDATA section or instruction that is being passed over. */
  #closer: string | undefined;
  #cutting: Tag | undefined;
  /** For the cutting's name and those around it, how many elements so named are open from the cutting down. */
  #inside = new Map<string, number>();

  constructor(wanted: (tag: Tag) => boolean, limit: number) {
    this.#wanted = wanted;
    this.#cutter = new Cutter(limit);
  }

  /** @throws XmlError when the elements around the cuttings nest too deep. */
  *write(chunk: Decoded, last: boolean): Generator<Cutting> {
    this.#cutter.load(chunk);
    const { text } = this.#cutter;
    const lastTag = text.lastIndexOf("<");
    const end = last || lastTag < Math.max(0, text.length - LONGEST_TAG) ? text.length : lastTag;
    let at = 0;
    for (;;) {
      if (this.#closer) {
        const found = text.indexOf(this.#closer, at);
        if (found < 0) {
          at = Math.max(at, text.length - this.#closer.length);
          break;
        }
        at = found + this.#closer.length;
        this.#closer = undefined;
      }
      MARKUP.lastIndex = at;
      const match = MARKUP.exec(text);
      if (!match || match.index >= end) {
        at = Math.max(at, end);
        break;
      }
      at = MARKUP.lastIndex;
      const cutting = this.#step(match, at);
      if (cutting) yield cutting;
    }
    this.#cutter.pass(last ? text.length : at);
    if (last) yield* this.#end();
  }

  #step(match: RegExpExecArray, end: number): Cutting | undefined {
    const { 1: opener, 2: slash, 3: name = "", 4: rest = "", index } = match;
    if (opener) {
      this.#closer = CLOSERS[opener];
      return undefined;
    }
    if (this.#cutting) {
      const open = this.#inside.get(name);
      if (open === undefined) return undefined;
      if (!slash) {
        if (!rest.endsWith("/>")) this.#inside.set(name, open + 1);
        return undefined;
      }
      if (open === 1 && name === this.#cutting.name) return this.#finish(this.#cutting, end);
      if (open > 0) {
        this.#inside.set(name, open - 1);
        return undefined;
      }
      // An element around the cutting ends, so the cutting lacks its end tag. With this tag, parsing says so.
      const cutting = this.#finish(this.#cutting, end);
      this.#close(name, index);
      return cutting;
    }
    if (!slash) return this.#enter(name, rest, index, end);
    this.#close(name, index);
    return undefined;
  }

  #enter(name: string, rest: string, start: number, end: number): Cutting | undefined {
    const tag = readTag(name, rest, this.#open.at(-1)?.resolve ?? OUTERMOST);
    const empty = rest.endsWith("/>");
    if (!this.root) {
      this.#cutter.pass(start);
      this.root = { ...tag, position: this.#cutter.position };
    }
    if (this.#wanted(tag)) {
      this.#cutter.begin(start);
      this.#cutting = tag;
      this.#inside = new Map(this.#open.map((outer) => [outer.name, 0])).set(name, 1);
      return empty ? this.#finish(tag, end) : undefined;
    }
    if (!empty && this.#open.push(tag) > MAX_DEPTH) {
      throw this.#error(TOO_DEEP.code, TOO_DEEP.message, TOO_DEEP.fix, start);
    }
    return undefined;
  }

  #close(name: string, start: number): void {
    const depth = this.#open.findLastIndex((tag) => tag.name === name);
    if (depth >= 0) this.#open.length = depth;
    else {
      this.fault ??= this.#error("xml/syntax", `</${name}> closes no element.`, "Mend its start tag.", start);
    }
  }

  #finish(tag: Tag, end: number): Cutting {
    this.#cutting = undefined;
    return { ...this.#cutter.finish(end), tag };
  }

  *#end(): Generator<Cutting> {
    const { length } = this.#cutter.text;
    const open = this.#cutting ?? this.#open.at(-1);
    if (open) {
      const message = `The file ends inside <${open.name}>.`;
      this.fault ??= this.#error("xml/syntax", message, CUT_SHORT, length);
    }
    this.endedInCutting = this.#cutting !== undefined;
    if (this.#cutting) yield this.#finish(this.#cutting, length);
  }

  #error(code: string, message: string, fix: string, at: number): XmlError {
    this.#cutter.pass(at);
    return errorAt(this.#cutter.position, code, message, fix);
  }
}

function readTag(name: string, rest: string, outer: Resolver): Tag {
  const namespaces = Array.from(rest.matchAll(DECLARATION), ([, prefix = "", double, single = ""]) => ({
    prefix,
    uri: (double ?? single).replaceAll("&amp;", "&"),
  }));
  const resolve = scopeOf(namespaces, outer);
  const colon = name.indexOf(":");
  const uri = resolve(name.slice(0, Math.max(colon, 0))) ?? "";
  return { name, local: name.slice(colon + 1), uri, resolve };
}
