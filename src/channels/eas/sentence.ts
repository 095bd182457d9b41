import type { Edition } from "../../cap/editions.ts";
import { periodOf, type ClockSources, type ClockTime } from "./clock.ts";
import type { SameHeader } from "./header.ts";
import { nameLocations } from "./locations.ts";
import type { Clauses, Wording } from "./wording.ts";

/** What the required sentence is made from. */
export interface Opening extends ClockSources {
  readonly header: SameHeader;
  readonly wording: Wording;
  readonly edition: Edition;
}

/** How it is put for a screen or for a voice. */
export interface Manner extends Pick<Clauses, "style"> {
  readonly stateBy: "letters" | "name";
  readonly monthLetters?: number | undefined;
}

/**
 * The sentence that 47 CFR 11.51 requires: originator, event, locations and valid period. All come from the header,
 * so that it agrees with what a receiver that hears only the tones would show.
 */
export function requiredSentence(opening: Opening, { stateBy, monthLetters, style }: Manner): string {
  const { header, wording, edition, places } = opening;
  const [start, end] = periodOf(header, opening);
  const named = (clock: ClockTime) => ({
    ...clock,
    month: wording.months[clock.month - 1]!.slice(0, monthLetters),
  });
  return wording.sentence({
    originator: wording.originator(header.originator, edition),
    event: wording.event(header.event, edition),
    places: `${nameLocations(header.locations, places, wording, stateBy).join("; ")};`,
    start: named(start),
    end: named(end),
    sameDay: start.year === end.year && start.month === end.month && start.day === end.day,
    style,
  });
}
