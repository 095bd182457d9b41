import type { Edition } from "../../cap/editions.ts";
import { periodOf, type ClockSources, type ClockTime } from "./clock.ts";
import type { SameHeader } from "./header.ts";
import { nameLocations } from "./locations.ts";
import type { Wording } from "./wording.ts";

export interface Sentence {
  readonly shown: string;
  /** The same words with nothing abbreviated. */
  readonly spoken: string;
}

/**
 * The sentence that 47 CFR 11.51 requires: originator, event, locations and valid period. All come from the header,
 * so that it agrees with what a receiver that hears only the tones would show.
 */
export function requiredSentence(
  header: SameHeader,
  wording: Wording,
  edition: Edition,
  sources: ClockSources,
): Sentence {
  const [start, end] = periodOf(header, sources);
  const common = {
    originator: wording.originator(header.originator, edition),
    event: wording.event(header.event, edition),
    sameDay: start.year === end.year && start.month === end.month && start.day === end.day,
  };
  const places = (stateBy: "letters" | "name"): string =>
    `${nameLocations(header.locations, sources.places, wording, stateBy).join("; ")};`;
  const monthOf = (clock: ClockTime): string => wording.months[clock.month - 1] ?? "";
  const brief = (clock: ClockTime) => ({ ...clock, month: monthOf(clock).slice(0, wording.monthLetters) });
  const full = (clock: ClockTime) => ({ ...clock, month: monthOf(clock) });
  return {
    shown: wording.sentence({
      ...common,
      places: places("letters"),
      start: brief(start),
      end: brief(end),
      style: (words) => words.toUpperCase(),
    }),
    spoken: wording.sentence({
      ...common,
      places: places("name"),
      start: full(start),
      end: full(end),
      style: (words) => words.replaceAll("/", ` ${wording.or} `),
    }),
  };
}
