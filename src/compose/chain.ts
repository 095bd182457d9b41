import type { Alert } from "../cap/alert.ts";
import { type Channel, CHANNELS } from "../cap/channel.ts";
import { expiryOf } from "../cap/lifetime.ts";
import { formatReference, parseReferences } from "../cap/references.ts";
import { instantOf } from "../cap/time.ts";
import { TocsinError } from "../errors.ts";
import { type ComposeOptions, listOf, type OneOrMore } from "./description.ts";
import { draftOf } from "./draft.ts";

/** The earlier messages that an Update or Cancel acts on. */
export interface Chain {
  readonly latest: Alert;
  /** CAP's `references`: every message that has not expired. */
  readonly references: string;
  readonly problems: readonly string[];
}

export function chainOf(previous: OneOrMore<Alert>, now: number): Chain {
  const given = listOf(previous);
  if (given.length === 0 || !given.every((alert) => Array.isArray(alert?.info))) {
    throw new TocsinError("bad-alert", "Give the earlier alerts as `parse` returns them.");
  }
  const alerts = given.toSorted((a, b) => (instantOf(a.sent) ?? 0) - (instantOf(b.sent) ?? 0));
  const latest = alerts.at(-1)!;
  const isLive = (alert: Alert): boolean => (expiryOf(alert) ?? 0) > now;
  const live = alerts.filter(isLive);
  const expired = new Set(alerts.filter((alert) => !isLive(alert)).map(formatReference));
  // A message known only by reference may have expired, but leaving out one that has not would leave it in force.
  const inherited = alerts
    .filter(({ msgType }) => msgType === "Update")
    .flatMap((alert) => parseReferences(alert.references).references);
  const references = new Set([...inherited, ...live].map(formatReference));

  const problems = alerts
    .filter(({ msgType }) => msgType !== "Alert" && msgType !== "Update")
    .map(
      ({ identifier, msgType }) =>
        `${identifier} is of type ${msgType}. Only an Alert or Update can be followed.`,
    );
  if (live.length === 0) problems.push(`${latest.identifier} has expired.`);
  return { latest, references: [...references].filter((each) => !expired.has(each)).join(" "), problems };
}

/** The channels that an alert's content qualified for, or would have but for its status. */
export function channelsOf(alert: Alert, { edition }: ComposeOptions): Channel[] {
  const { channels } = draftOf({ ...alert, status: "Actual" }, { edition }).report;
  return CHANNELS.filter((channel) => channels[channel].eligible);
}
