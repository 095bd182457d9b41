import type { Alert, Info } from "../../cap/alert.ts";
import type { Edition } from "../../cap/editions.ts";
import { instantOf, MINUTE } from "../../cap/time.ts";
import { parameterOf, sameCodesOf, sameEventOf } from "../../cap/values.ts";
import { parseSame } from "../../geo/same.ts";
import { listSome, quote } from "../../words.ts";
import { candidateOf, objectionsOf, type Candidate } from "../candidate.ts";
import { isThreeLetters } from "../shared-rules.ts";
import { MAX_LOCATIONS, roundDuration, type SameHeader } from "./header.ts";
import { HEADER_CAUTIONS } from "./rules.ts";

/** A station ignores an alert that lacks something, and rejects one in which it is wrong (ECIG guide, section 3.8). */
export interface Obstacle {
  readonly outcome: "Ignored" | "Rejected";
  readonly reason: string;
}

export type Translation =
  | { readonly header: SameHeader; readonly warnings: string[]; readonly obstacles?: undefined }
  | { readonly header?: undefined; readonly obstacles: Obstacle[] };

const MOST_CODES_NAMED = 300;

/** The header that an `info` gives, or everything that stands in its way (ECIG guide, section 3.4.1). */
export function translate(alert: Alert, info: Info, station: string, edition: Edition): Translation {
  const obstacles: Obstacle[] = [];
  const ignore = (reason: string): void => void obstacles.push({ outcome: "Ignored", reason });
  const reject = (reason: string): void => void obstacles.push({ outcome: "Rejected", reason });

  // ECIG guide, section 3.10.
  const originator = parameterOf(info, "EAS-ORG") ?? (alert.version === "1.2" ? "" : "CIV");
  if (originator === "") ignore("There is no EAS-ORG parameter.");
  else if (!isThreeLetters(originator)) reject(`EAS-ORG is ${quote(originator)}, not three capital letters.`);

  const event = sameEventOf(info) ?? "";
  if (event === "") ignore("There is no <eventCode> named SAME.");
  else if (!isThreeLetters(event))
    reject(`The SAME event code ${quote(event)} is not three capital letters.`);

  const written = info.area.slice(0, 1).flatMap(sameCodesOf);
  const locations = written.filter((code) => parseSame(code)).slice(0, MAX_LOCATIONS);
  if (written.length === 0) ignore("There is no SAME <geocode> in the first <area>.");
  else if (locations.length === 0) reject("No SAME <geocode> in the first <area> is six digits.");

  const [sent, expires] = [instantOf(alert.sent), instantOf(info.expires)];
  if (sent === undefined) reject(`<sent> is ${quote(alert.sent)}, not a time with an offset.`);
  if (info.expires === undefined) ignore("There is no <expires>.");
  else if (expires === undefined) reject(`<expires> is ${quote(info.expires)}, not a time with an offset.`);
  if (sent === undefined || expires === undefined) return { obstacles };
  if (expires <= sent) ignore("<expires> is not later than <sent>.");
  if (obstacles.length > 0) return { obstacles };

  const issued = Math.floor(sent / MINUTE) * MINUTE;
  const header = { originator, event, locations, duration: roundDuration(expires - sent), issued, station };
  return { header, warnings: warningsFor(candidateOf(alert, edition, info), locations) };
}

function warningsFor(candidate: Candidate, locations: readonly string[]): string[] {
  const { info } = candidate;
  const warnings: string[] = [];
  if (parameterOf(info, "EAS-ORG") === undefined)
    warnings.push("There is no EAS-ORG parameter, so CIV is assumed.");
  warnings.push(...objectionsOf(HEADER_CAUTIONS, candidate));

  const leftOut = new Set(info.area.flatMap(sameCodesOf));
  for (const code of locations) leftOut.delete(code);
  if (leftOut.size > 0) {
    const codes = [...leftOut].map((code) => (parseSame(code) ? code : quote(code)));
    const rule = `The header takes the first ${MAX_LOCATIONS} six-digit geocodes of the first <area>`;
    warnings.push(`${rule}, and leaves out ${listSome(codes, MOST_CODES_NAMED)}.`);
  }
  return warnings;
}
