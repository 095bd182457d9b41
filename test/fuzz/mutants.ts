import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { mutationsOf } from "../security/mutations.ts";

const FOLDER = new URL("../../examples/alerts/", import.meta.url);
export const EXAMPLES = readdirSync(FOLDER).map((name) => readFileSync(new URL(name, FOLDER), "utf8"));

/** `FUZZ=50 SEED=7 npx vitest run test/fuzz` goes fifty times as far, by another way. */
export const runs = (count) => ({ numRuns: count * Number(process.env.FUZZ ?? 1), endOnFailure: true });

/** Values that are near an edge for some field or other. */
export const AWKWARD = [
  ["", " ", "0", "-1", "1e999", "NaN", "0.5", "99999999999999999999", "2147483648", "a".repeat(3000)],
  [
    "__proto__",
    "constructor",
    "toString",
    "%",
    "_",
    "\\",
    "'",
    '"',
    "$&",
    "a,b,c",
    "ALL",
    "😀",
    "\u0301",
    "ß",
  ],
  [
    "0000-01-01T00:00:00+14:00",
    "9999-12-31T23:59:59-14:00",
    "2026-02-30T24:00:00-00:00",
    "1969-12-31T23:59:59Z",
  ],
  [
    "000000",
    "002000",
    "999999",
    "140027",
    "057000",
    "EAN",
    "CAE",
    "RWT",
    "Cancel",
    "Update",
    "Ack",
    "Private",
  ],
  [
    "90,180 0",
    "0,179.9 20000",
    "-90,0 1",
    "0,0 0,0 0,0 0,0",
    "0,170 9,190 9,170 0,170",
    "0,0 1,1 0,1 1,0 0,0",
  ],
  [
    "90,0",
    "-180,-90,180,90",
    "es-US",
    "zz",
    "SAME",
    "BLOCKCHANNEL",
    "CMAMtext",
    "timezone",
    "http://[",
    "America/Nome",
  ],
].flat();

export const awkward = fc.noBias(fc.constantFrom(...AWKWARD));

/** Copies of `xml` that are still well formed, and so get past the parser, with a few values replaced. */
export function revaluationsOf(xml) {
  const parts = xml.split(/(?<=>)([^<>\s][^<>]*)(?=<\/)/);
  const slot = fc.noBias(fc.nat((parts.length - 3) / 2)).map((n) => 2 * n + 1);
  const escaped = awkward.map((text) => text.replaceAll("&", "&amp;"));
  const value = fc.oneof(
    { arbitrary: escaped, weight: 4 },
    slot.map((index) => parts[index]),
  );
  return fc
    .array(fc.tuple(slot, value), { minLength: 1, maxLength: 3 })
    .map((edits) => edits.reduce((copy, [index, text]) => copy.with(index, text), parts).join(""));
}

export const mutantsOf = (...documents) =>
  fc.oneof(...documents.flatMap((xml) => [mutationsOf(xml), revaluationsOf(xml), revaluationsOf(xml)]));
