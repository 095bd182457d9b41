import type { Alert, Info } from "../cap/alert.ts";
import { isOneOf } from "../cap/codes.ts";
import { EDITIONS, type Edition } from "../cap/editions.ts";
import type { Span } from "../cap/lifetime.ts";
import { instantOf } from "../cap/time.ts";
import { TocsinError } from "../errors.ts";
import { either, quote } from "../words.ts";

/** What the renderers all ask of an alert and of their options. */

export const NO_INFO = "There is no <info>.";

/** Why a message is not one to show to the public. Empty for an Alert or an Update. */
export function objectionsToType({ msgType }: Alert): string[] {
  if (msgType === "Alert" || msgType === "Update") return [];
  if (msgType === "Cancel")
    return ["A Cancel stops the alerts that it references and is never aired or shown."];
  return [`The msgType is ${quote(msgType)}, and only an Alert or Update is aired or shown.`];
}

/** From `sent` to `expires`. Adds to `reasons` when there is no such span. */
export function readSpan(alert: Alert, info: Info, reasons: string[]): Span | undefined {
  const from = instantOf(alert.sent);
  const until = instantOf(info.expires);
  if (from === undefined) reasons.push(`<sent> is ${quote(alert.sent)}, not a time with an offset.`);
  if (info.expires === undefined) reasons.push("There is no <expires>.");
  else if (until === undefined)
    reasons.push(`<expires> is ${quote(info.expires)}, not a time with an offset.`);
  if (from === undefined || until === undefined) return undefined;
  if (until > from) return { from, until };
  reasons.push("<expires> is not later than <sent>.");
  return undefined;
}

/**
 * The agency as the public should read it. Of NWEM's `COGID,CogName,Requesting Agency` that is the last part
 * given; `CogName,City,State` only gains its spaces.
 */
export function agencyOf({ senderName = "" }: Info): string {
  const parts = senderName
    .replace(/\s+/g, " ")
    .split(/,(?! )/)
    .map((part) => part.trim())
    .filter(Boolean);
  return parts.length > 1 && /^\d+$/.test(parts[0] ?? "") ? (parts.at(-1) ?? "") : parts.join(", ");
}

export function editionOf({ edition = "current" }: { edition?: Edition }): Edition {
  return oneOf("edition", edition, EDITIONS);
}

export function oneOf<Value extends string>(name: string, value: Value, values: readonly Value[]): Value {
  if (isOneOf(values, value)) return value;
  throw new TocsinError("bad-option", `the ${name} ${JSON.stringify(value)} is not ${either(values)}`);
}

export function wholeNumber(name: string, value: number, most: number): number {
  if (Number.isInteger(value) && value >= 0 && value <= most) return value;
  throw new TocsinError("bad-option", `the ${name} ${value} is not a whole number from 0 to ${most}`);
}
