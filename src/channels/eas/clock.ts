import { MINUTE } from "../../cap/time.ts";
import type { Places } from "../../geo/places.ts";
import { NATION } from "../../geo/same.ts";
import { localTime, type Zone } from "../local-time.ts";
import type { SameHeader } from "./header.ts";

/** What a wall clock and calendar show. */
export interface ClockTime {
  readonly year: number;
  /** From 1. */
  readonly month: number;
  readonly day: number;
  /** Such as `5:34 PM`, or `5:34 PM CDT` where listeners' clocks differ. */
  readonly time: string;
}

export interface ClockSources {
  readonly timeZone: string | undefined;
  readonly places: Places | undefined;
  /** The offset of `sent`, in minutes. */
  readonly offset: number;
}

/**
 * The start and end of the valid period on the station's clock, or else the first location's, or else the sender's.
 * The zone is named only when a listener could mistake it.
 */
export function periodOf(
  header: SameHeader,
  { timeZone, places, offset }: ClockSources,
): [ClockTime, ClockTime] {
  const { issued, duration, locations } = header;
  const zones = timeZone
    ? [timeZone]
    : [...new Set(locations.flatMap((code) => places?.get(code)?.timeZone ?? []))];
  const [zone = offset] = zones;
  const [start, end] = [read(issued, zone), read(issued + duration * MINUTE, zone)];
  const ambiguous =
    start.zone === "UTC" ||
    start.zone !== end.zone ||
    (!timeZone && locations.includes(NATION)) ||
    zones.some((other) => read(issued, other).time !== start.time);
  const named = (clock: typeof start): ClockTime => ({ ...clock, time: `${clock.time} ${clock.zone}` });
  return ambiguous ? [named(start), named(end)] : [start, end];
}

function read(instant: number, zone: Zone): ClockTime & { readonly zone: string } {
  const local = localTime(instant, zone);
  return { ...local, time: `${local.hour}:${local.minute} ${local.period}` };
}
