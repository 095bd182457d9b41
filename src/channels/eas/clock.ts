import { formatTime, MINUTE } from "../../cap/time.ts";
import { TocsinError } from "../../errors.ts";
import type { Places } from "../../geo/places.ts";
import { NATION } from "../../geo/same.ts";
import { quote } from "../wording.ts";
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
  const [zone] = zones;
  const readAt = (instant: number) =>
    zone ? read(instant, zone) : { ...read(instant + offset * MINUTE, "UTC"), zone: offsetName(offset) };
  const [start, end] = [readAt(issued), readAt(issued + duration * MINUTE)];
  const ambiguous =
    start.zone === "UTC" ||
    start.zone !== end.zone ||
    (!timeZone && locations.includes(NATION)) ||
    zones.some((other) => read(issued, other).time !== start.time);
  const named = (clock: typeof start): ClockTime => ({ ...clock, time: `${clock.time} ${clock.zone}` });
  return ambiguous ? [named(start), named(end)] : [start, end];
}

const formats = new Map<string, Intl.DateTimeFormat>();

/** @throws TocsinError `bad-time-zone` */
export function clockIn(timeZone: string): Intl.DateTimeFormat {
  let format = formats.get(timeZone);
  try {
    format ??= new Intl.DateTimeFormat("en-US", {
      timeZone,
      year: "numeric",
      month: "numeric",
      day: "numeric",
      hour: "numeric",
      minute: "2-digit",
      timeZoneName: "short",
    });
  } catch (cause) {
    const message = `${quote(timeZone)} is not an IANA time zone, such as America/Chicago`;
    throw new TocsinError("bad-time-zone", message, { cause });
  }
  formats.set(timeZone, format);
  return format;
}

function read(instant: number, timeZone: string): ClockTime & { readonly zone: string } {
  const parts = clockIn(timeZone).formatToParts(instant);
  const part = (type: string): string => parts.find((each) => each.type === type)?.value ?? "";
  return {
    year: Number(part("year")),
    month: Number(part("month")),
    day: Number(part("day")),
    time: `${part("hour")}:${part("minute")} ${part("dayPeriod")}`,
    zone: part("timeZoneName"),
  };
}

function offsetName(offset: number): string {
  return offset === 0 ? "UTC" : `UTC${formatTime(0, offset).slice(19)}`;
}
