import { describeCharacter } from "./characters.ts";
import { XmlError } from "./error.ts";
import type { XmlFlaw } from "./tree.ts";

export interface Decoded {
  readonly text: string;
  readonly flaws: XmlFlaw[];
}

const DECLARED = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]*)["']/;
const LATIN_1 = /^(iso[-_]?8859-1|latin-?1)$/i;
const UTF_8_OR_STRAY =
  /[\xC2-\xDF][\x80-\xBF]|(?:\xE0[\xA0-\xBF]|\xED[\x80-\x9F]|[\xE1-\xEC\xEE\xEF][\x80-\xBF])[\x80-\xBF]|(?:\xF0[\x90-\xBF]|[\xF1-\xF3][\x80-\xBF]|\xF4[\x80-\x8F])[\x80-\xBF]{2}|([\x80-\xFF])/g;
const REPLACEMENT = "\ufffd";
const strictUtf8 = new TextDecoder("utf-8", { fatal: true });

/** Decodes by byte order mark, then by declaration, then as UTF-8 (XML 1.0, appendix F). Never guesses. */
export function decode(bytes: Uint8Array): Decoded {
  const marked = markedEncoding(bytes);
  if (marked) return decodeAs(marked, bytes);

  const declared = DECLARED.exec(latin1(bytes.subarray(0, 200)))?.[1] ?? "utf-8";
  // TextDecoder would take Latin-1 for Windows-1252, and a signature covers the characters.
  if (LATIN_1.test(declared)) return { text: latin1(bytes), flaws: [] };
  if (/^utf-?16/i.test(declared)) {
    const { text, flaws } = decodeAs("utf-8", bytes);
    const message = `The declaration says ${declared}, but the file has one byte to a character.`;
    return { text, flaws: [flaw(message, 'Declare encoding="UTF-8".', 0), ...flaws] };
  }
  return decodeAs(/^(utf-?8|(us-)?ascii)$/i.test(declared) ? "utf-8" : declared, bytes);
}

function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  if ((first === 0xff && second === 0xfe) || (first === 0x3c && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second === 0x3c)) return "utf-16be";
  return undefined;
}

function decodeAs(encoding: string, bytes: Uint8Array): Decoded {
  try {
    return {
      text: encoding === "utf-8" ? strictUtf8.decode(bytes) : convert(encoding, bytes, true),
      flaws: [],
    };
  } catch (error) {
    if (error instanceof RangeError) {
      throw new XmlError(
        flaw(`The encoding "${encoding}" is not known.`, "Save the file as UTF-8 and declare that.", 0),
      );
    }
    if (encoding === "utf-8") return markStrayBytes(bytes);
    const text = convert(encoding, bytes, false);
    const message = `The bytes here are not a character in ${encoding}.`;
    const fix = "Declare the encoding that the file was saved in.";
    return { text, flaws: [flaw(message, fix, text.indexOf(REPLACEMENT))] };
  }
}

function convert(encoding: string, bytes: Uint8Array, fatal: boolean): string {
  // Streaming keeps Node 20 off a shortcut that decodes Windows-1252 as if it were Latin-1.
  const decoder = new TextDecoder(encoding, { fatal });
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Reads on past bytes that are not UTF-8, and says what each most likely was. */
function markStrayBytes(bytes: Uint8Array): Decoded {
  const keepingMarks = new TextDecoder("utf-8", { ignoreBOM: true });
  const explained = new Map<number, XmlFlaw>();
  const flaws: XmlFlaw[] = [];
  let text = "";
  let from = markedEncoding(bytes) ? 3 : 0;
  for (const { 1: stray, index } of latin1(bytes).matchAll(UTF_8_OR_STRAY)) {
    if (stray === undefined) continue;
    const byte = stray.charCodeAt(0);
    const explanation = explained.get(byte) ?? explainStrayByte(byte);
    explained.set(byte, explanation);
    text += keepingMarks.decode(bytes.subarray(from, index));
    flaws.push({ ...explanation, offset: text.length });
    text += REPLACEMENT;
    from = index + 1;
  }
  return { text: text + keepingMarks.decode(bytes.subarray(from)), flaws };
}

function explainStrayByte(byte: number): XmlFlaw {
  const likely = describeCharacter(convert("windows-1252", Uint8Array.of(byte), false));
  return flaw(
    `Byte 0x${byte.toString(16).toUpperCase()} is not UTF-8. In Windows-1252 it would be ${likely}.`,
    "Save the file as UTF-8, or declare the encoding that it was saved in.",
    0,
  );
}

function flaw(message: string, fix: string, offset: number): XmlFlaw {
  return { code: "xml/encoding", message, fix, offset };
}

/** One character for each byte. */
export function latin1(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + 8192));
  }
  return text;
}
