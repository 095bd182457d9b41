import { latin1 } from "./decode.ts";

export function toBase64(bytes: Uint8Array): string {
  return btoa(latin1(bytes));
}

/** Reads XML Schema's base64Binary, which may hold white space. `undefined` when the text is not base64. */
export function fromBase64(text: string): Uint8Array | undefined {
  let binary: string;
  try {
    binary = atob(text);
  } catch {
    return undefined;
  }
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}
