import { septetsOf, type WeaEncoding } from "./alphabet.ts";

/** Cell broadcast pages (3GPP TS 23.041, section 9.4), as Android reads them. */

export const MAX_PAGES = 15;

const CONTENT_BYTES = 82;
const SEPTETS_A_PAGE = 93;
const CARRIAGE_RETURN = 0x0d;

export interface PageHeader {
  readonly messageIdentifier: number;
  readonly serialNumber: number;
  readonly dataCodingScheme: number;
}

export interface Page {
  /** 82 bytes, padded with carriage returns. */
  readonly content: readonly number[];
  /** How many of them hold text. */
  readonly used: number;
}

/** `language`, two letters, opens every UCS-2 page, as data coding scheme 0x11 requires. */
export function paginate(text: string, encoding: WeaEncoding, language = ""): Page[] {
  if (encoding === "GSM-7") {
    return split(text, SEPTETS_A_PAGE, (character) => septetsOf(character) ?? []).map((septets) => ({
      content: packSeptets(padded(septets, SEPTETS_A_PAGE)),
      used: Math.ceil((septets.length * 7) / 8),
    }));
  }
  const opening = packSeptets(unitsOf(language));
  const room = (CONTENT_BYTES - opening.length) / 2;
  return split(text, room, unitsOf).map((units) => ({
    content: [...opening, ...padded(units, room).flatMap(twoBytes)],
    used: opening.length + units.length * 2,
  }));
}

/** The 88-byte pages of a GSM network. */
export function gsmPages(header: PageHeader, pages: readonly Page[]): number[][] {
  return pages.map(({ content }, index) => [
    ...twoBytes(header.serialNumber),
    ...twoBytes(header.messageIdentifier),
    header.dataCodingScheme,
    ((index + 1) << 4) | pages.length,
    ...content,
  ]);
}

/** The single message of UMTS and later networks. The length of the coordinates is its one little-endian field. */
export function umtsMessage(
  header: PageHeader,
  pages: readonly Page[],
  coordinates?: readonly number[],
): number[] {
  const messageType = 1;
  return [
    messageType,
    ...twoBytes(header.messageIdentifier),
    ...twoBytes(header.serialNumber),
    header.dataCodingScheme,
    pages.length,
    ...pages.flatMap(({ content, used }) => [...content, used]),
    ...(coordinates ? [...twoBytes(coordinates.length).reverse(), ...coordinates] : []),
  ];
}

export function toHex(bytes: readonly number[]): string {
  return bytes.map((byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join("");
}

/** A phone decodes each page alone, so an escape or a surrogate stays on the page of its other half. */
function split(text: string, room: number, encode: (character: string) => readonly number[]): number[][] {
  let page: number[] = [];
  const pages = [page];
  for (const character of text) {
    const units = encode(character);
    if (page.length + units.length > room) {
      page = [];
      pages.push(page);
    }
    page.push(...units);
  }
  return pages;
}

function padded(units: readonly number[], length: number): number[] {
  return Array.from({ length }, (_, index) => units[index] ?? CARRIAGE_RETURN);
}

function unitsOf(text: string): number[] {
  return text.split("").map((unit) => unit.charCodeAt(0));
}

function twoBytes(value: number): number[] {
  return [value >> 8, value & 0xff];
}

/** Septet n starts at bit 7n, counting from the least significant bit of the first byte. */
function packSeptets(septets: readonly number[]): number[] {
  const bytes: number[] = [];
  let pending = 0;
  let bits = 0;
  for (const septet of septets) {
    pending |= septet << bits;
    bits += 7;
    if (bits < 8) continue;
    bytes.push(pending & 0xff);
    pending >>= 8;
    bits -= 8;
  }
  return bits > 0 ? [...bytes, pending] : bytes;
}
