import { sha1 } from "@noble/hashes/legacy.js";
import { sha224, sha256, sha384, sha512 } from "@noble/hashes/sha2.js";
import { bytesToHex, hexToBytes } from "@noble/hashes/utils.js";
import { TocsinError } from "../errors.ts";
import { fromBase64, toBase64 } from "../xml/base64.ts";
import type { Alert, Resource } from "./alert.ts";

/** CAP names SHA-1, and the element guidance asks readers to expect longer digests. Length tells them apart. */
const HASHES = { "SHA-1": sha1, "SHA-224": sha224, "SHA-256": sha256, "SHA-384": sha384, "SHA-512": sha512 };

export interface Digest {
  readonly algorithm: keyof typeof HASHES;
  readonly bytes: Uint8Array;
}

/** Reads a digest in hex or base64. `undefined` when it is neither, or no known hash has its length. */
export function parseDigest(text: string): Digest | undefined {
  // Hex digits are base64 too, so hex goes first.
  const hex = /^[\da-f]*$/i.test(text) && text.length % 2 === 0;
  const bytes = hex ? hexToBytes(text) : fromBase64(text);
  const algorithms = Object.keys(HASHES) as Digest["algorithm"][];
  const algorithm = algorithms.find((name) => HASHES[name].outputLen === bytes?.length);
  return bytes && algorithm && { algorithm, bytes };
}

/** False too for a digest that cannot be read. */
export function digestMatches(digest: string, content: Uint8Array): boolean {
  const parsed = parseDigest(digest);
  return parsed !== undefined && bytesToHex(HASHES[parsed.algorithm](content)) === bytesToHex(parsed.bytes);
}

/** SHA-1 in base64, as the element guidance recommends. */
export function digestOf(content: Uint8Array): string {
  return toBase64(sha1(content));
}

/** A resource that carries a file, with its size and digest. A relative `uri` names the file. */
export function embedResource(
  description: Pick<Resource, "resourceDesc" | "mimeType" | "uri">,
  content: Uint8Array,
): Resource {
  return { ...description, size: content.length, derefUri: toBase64(content), digest: digestOf(content) };
}

/** The bytes of `derefUri`, unchecked. `undefined` when there is none or it is not base64. */
export function embeddedContent({ derefUri }: Resource): Uint8Array | undefined {
  return derefUri === undefined ? undefined : fromBase64(derefUri);
}

/**
 * The embedded file, checked against its digest if it has one. `size` is not held against it: CAP calls that
 * approximate.
 * @throws TocsinError
 */
export function extractResource(resource: Resource): Uint8Array {
  const name = `The resource "${resource.resourceDesc}"`;
  if (resource.derefUri === undefined) throw new TocsinError("not-embedded", `${name} embeds no file.`);
  const content = embeddedContent(resource);
  if (!content) throw new TocsinError("bad-base64", `${name} has a derefUri that is not base64.`);
  const { digest, derefUri } = resource;
  if (digest === undefined || digestMatches(digest, content)) return content;
  // Canada's NAAD System takes the digest of the base64 text, which shows just as well that the file is whole.
  if (digestMatches(digest, new TextEncoder().encode(derefUri))) return content;
  const problem = parseDigest(digest)
    ? "does not match its digest"
    : "has a digest that is not SHA-1 or SHA-2";
  throw new TocsinError("digest-mismatch", `${name} ${problem}.`);
}

/** A copy without `derefUri`, as CAP 1.1 section 3.2.3 asks of those who forward to a two-way network. */
export function stripEmbedded(alert: Alert): Alert {
  const info = alert.info.map((block) => ({
    ...block,
    resource: block.resource.map(({ derefUri: _derefUri, ...rest }) => rest),
  }));
  return { ...alert, info };
}
