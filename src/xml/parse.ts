import { SaxesParser, type SaxesTagNS } from "saxes";
import { trimSpace } from "./characters.ts";
import type { Piece } from "./cutter.ts";
import { decode, type Decoded } from "./decode.ts";
import { XmlError } from "./error.ts";
import { explainSyntax } from "./syntax.ts";
import type {
  XmlAttribute,
  XmlComment,
  XmlDocument,
  XmlElement,
  XmlInstruction,
  XmlNamespace,
  XmlNode,
} from "./tree.ts";

export const MAX_DEPTH = 64;

/**
 * A node takes a hundred times the memory of `<a/>`. No alert of the largest size has this many, since CAP's names
 * make a node at least this long. A longer document may have more in proportion.
 */
const MAX_NODES = 2 ** 19;
const CHARACTERS_PER_NODE = 16;

const XMLNS = "http://www.w3.org/2000/xmlns/";
const NONE: readonly never[] = [];
const OPTIONS = { xmlns: true, position: false, defaultXMLVersion: "1.0", forceXMLVersion: true } as const;

/** The namespace that a prefix stands for, if any. */
export type Resolver = (prefix: string) => string | undefined;

interface OpenElement extends XmlElement {
  readonly children: XmlNode[];
  readonly parent: OpenElement | undefined;
  end: number;
}

/**
 * Parses a document to a tree that remembers where each element stood.
 * Bytes are decoded by byte order mark and declaration; a string is taken as decoded already.
 * @throws XmlError
 */
export function parseXml(input: string | Uint8Array): XmlDocument {
  const { text: source, flaws } = typeof input === "string" ? adopt(input) : decode(input);
  if (trimSpace(source) === "") {
    throw new XmlError({
      code: "xml/syntax",
      message: "The input is empty.",
      fix: "Give an XML document.",
      offset: 0,
    });
  }
  const skipped = /^[ \t\r\n]+(?=<\?xml\s)/.exec(source)?.[0].length ?? 0;
  if (skipped > 0) {
    const message = "White space or blank lines stand before the XML declaration.";
    flaws.unshift({ code: "xml/declaration", message, fix: "Begin the file with <?xml.", offset: 0 });
  }
  const text = source.slice(skipped);
  return { source, text, ...new TreeBuilder(source, skipped).build(text), flaws };
}

/**
 * Parses an element that was cut out of a larger document. `resolve` knows the namespaces declared around it.
 * @throws XmlError
 */
export function parsePiece({ source, origin, flaws }: Piece, resolve: Resolver): XmlDocument {
  try {
    return { source, origin, text: source, ...new TreeBuilder(source, 0, resolve).build(source), flaws };
  } catch (error) {
    throw error instanceof XmlError ? new XmlError(error.flaw, source, origin) : error;
  }
}

/** Takes a string as decoded already. */
export function adopt(text: string): Decoded {
  // The parser would swallow whatever follows half a surrogate pair, even a `<`.
  if (!text.isWellFormed()) {
    const offset = text.search(/\p{Surrogate}/u);
    const message = "Half of a surrogate pair is not a character.";
    throw new XmlError(
      { code: "xml/encoding", message, fix: "Cut text between characters only.", offset },
      text,
    );
  }
  return { text: text.startsWith("\ufeff") ? text.slice(1) : text, flaws: [] };
}

// A subclass for speed too: with this many handlers V8 turns a bare SaxesParser into a dictionary, eight times slower.
class TreeBuilder extends SaxesParser<typeof OPTIONS & { resolvePrefix: Resolver | undefined }> {
  readonly prolog: (XmlComment | XmlInstruction)[] = [];
  readonly epilog: (XmlComment | XmlInstruction)[] = [];
  root: XmlElement | undefined;
  #open: OpenElement | undefined;
  #lastClosed: OpenElement | undefined;
  /** The attributes of the tag being read. Listing `tag.attributes`, a dictionary, is far slower. */
  #written: XmlAttribute[] = [];
  #depth = 0;
  #nodesLeft: number;
  readonly #source: string;
  readonly #skipped: number;

  constructor(source: string, skipped: number, resolvePrefix?: Resolver) {
    super({ ...OPTIONS, resolvePrefix });
    this.#source = source;
    this.#skipped = skipped;
    this.#nodesLeft = Math.max(MAX_NODES, source.length / CHARACTERS_PER_NODE);
    // The parser fills in each attribute's namespace before it reports the tag.
    this.on("attribute", (attribute) => {
      this.#countNode();
      this.#written.push(attribute as XmlAttribute);
    });
    this.on("opentag", (tag) => this.#enter(tag));
    this.on("closetag", () => this.#leave());
    this.on("text", (text) => this.#open?.children.push(text));
    this.on("cdata", (text) => this.#open?.children.push(text));
    this.on("comment", (text) => this.#addMisc({ kind: "comment", text }));
    this.on("processinginstruction", ({ target, body }) =>
      this.#addMisc({ kind: "instruction", target, body }),
    );
    this.on("doctype", () => {
      const message = "A DOCTYPE is refused, because its entities could change what the document says.";
      const offset = source.indexOf("<!DOCTYPE");
      throw new XmlError({ code: "xml/doctype", message, fix: "Remove the DOCTYPE.", offset }, source);
    });
  }

  build(text: string): Pick<XmlDocument, "prolog" | "root" | "epilog"> {
    this.write(text).close();
    const { prolog, root, epilog } = this;
    if (!root) throw this.explain("document must contain a root element");
    return { prolog, root, epilog };
  }

  override fail(complaint: string): never {
    throw this.explain(complaint);
  }

  explain(complaint: string): XmlError {
    // The parser closes the open element before it notices that the end tag names another.
    const open = complaint.startsWith("unexpected close tag") ? this.#lastClosed : this.#open;
    const offset = Math.min(this.#offset(), this.#source.length) - 1;
    return new XmlError(explainSyntax(complaint, this.#source, offset, open), this.#source);
  }

  #offset(): number {
    return this.position + this.#skipped;
  }

  #countNode(): void {
    if (--this.#nodesLeft >= 0) return;
    const message = `There are more than ${MAX_NODES} elements, attributes and comments.`;
    const fix = "Send fewer.";
    throw new XmlError({ code: "xml/size", message, fix, offset: this.#offset() - 1 }, this.#source);
  }

  #enter(tag: SaxesTagNS): void {
    this.#countNode();
    const end = this.#offset();
    // Most tags are only a name, and need no search for their start.
    const nearest = end - tag.name.length - 2;
    const start = this.#source[nearest] === "<" ? nearest : this.#source.lastIndexOf("<", end - 1);
    if (++this.#depth > MAX_DEPTH) {
      const message = `Elements are nested more than ${MAX_DEPTH} deep.`;
      throw new XmlError(
        { code: "xml/depth", message, fix: "Flatten the document.", offset: start },
        this.#source,
      );
    }
    const written = this.#written;
    const bare = written.length === 0;
    if (!bare) this.#written = [];
    const parent = this.#open;
    const element: OpenElement = {
      kind: "element",
      name: tag.name,
      prefix: tag.prefix,
      local: tag.local,
      uri: tag.uri,
      attributes: bare ? NONE : attributesOf(written),
      namespaces: bare ? NONE : namespacesOf(written),
      children: [],
      parent,
      start,
      end,
    };
    if (parent) parent.children.push(element);
    else this.root = element;
    this.#open = element;
  }

  #leave(): void {
    const element = this.#open;
    if (!element) return;
    element.end = this.#offset();
    this.#lastClosed = element;
    this.#open = element.parent;
    this.#depth--;
  }

  #addMisc(node: XmlComment | XmlInstruction): void {
    this.#countNode();
    (this.#open?.children ?? (this.root ? this.epilog : this.prolog)).push(node);
  }
}

function attributesOf(written: readonly XmlAttribute[]): XmlAttribute[] {
  return written.filter(({ uri }) => uri !== XMLNS);
}

/** Not from `tag.ns`, where the parser has trimmed them: a signature must notice added white space. */
function namespacesOf(written: readonly XmlAttribute[]): XmlNamespace[] {
  return written
    .filter(({ uri }) => uri === XMLNS)
    .map(({ prefix, local, value }) => ({ prefix: prefix && local, uri: value }));
}
