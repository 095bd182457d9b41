import type { Alert, Info } from "../cap/alert.ts";
import { MINUTE, parseTime } from "../cap/time.ts";
import { parameterOf, sameCodesOf } from "../cap/values.ts";
import { TocsinError } from "../errors.ts";
import type { Places } from "../geo/places.ts";
import { stateOf } from "../geo/same.ts";
import { ZONES } from "../geo/zones.ts";
import { quote } from "../words.ts";

export interface ZoneOptions {
  /** An IANA name such as `America/Chicago`, for local times. It overrides what the alert says. */
  timeZone?: string;
  /** From `loadPlaces`. Gives the area's own time zone. */
  places?: Places;
}

/** An IANA name, or a bare offset in minutes east of UTC. */
export type Zone = string | number;

export interface LocalTime {
  readonly year: number;
  /** From 1. */
  readonly month: number;
  readonly day: number;
  readonly hour: string;
  readonly minute: string;
  /** AM or PM. */
  readonly period: string;
  /** CDT, or UTC-5 for a bare offset. */
  readonly zone: string;
}

/** IANA names, by the values of the `timezone` parameter. */
export const TIMEZONES: ReadonlyMap<string, string> = new Map(ZONES.map(([code, zone]) => [code, zone]));

/** `Intl` has no letters for these in English. */
const ZONE_LETTERS: ReadonlyMap<string, string> = new Map([
  ["Pacific/Guam", "ChST"],
  ["Pacific/Saipan", "ChST"],
  ["Pacific/Pago_Pago", "SST"],
]);

/**
 * The option; else the zone of the first location or of the `timezone` parameter, whichever is preferred; else the
 * offset of `sent`. The parameter is the originator's zone, and some software leaves it at Eastern time everywhere.
 */
export function zoneOf(
  alert: Alert,
  info: Info,
  options: ZoneOptions,
  preferred: "area" | "parameter",
): Zone {
  if (options.timeZone !== undefined) return clockIn(options.timeZone).resolvedOptions().timeZone;
  const [location = ""] = info.area.flatMap(sameCodesOf);
  const ofArea = options.places?.get(location)?.timeZone;
  const ofParameter = parameterZone(info, location);
  const zone = preferred === "area" ? (ofArea ?? ofParameter) : (ofParameter ?? ofArea);
  return zone ?? parseTime(alert.sent)?.offset ?? 0;
}

function parameterZone(info: Info, location: string): string | undefined {
  const parameter = parameterOf(info, "timezone")?.toUpperCase() ?? "";
  if (parameter === "MST" && stateOf(location)?.letters === "AZ") return "America/Phoenix";
  // Real alerts also give the daylight name, such as PDT.
  return TIMEZONES.get(parameter.replace(/DT$/, "ST"));
}

export function localTime(instant: number, zone: Zone): LocalTime {
  const isOffset = typeof zone === "number";
  const parts = clockIn(isOffset ? "UTC" : zone).formatToParts(isOffset ? instant + zone * MINUTE : instant);
  const part = (wanted: string): string => parts.find(({ type }) => type === wanted)?.value ?? "";
  return {
    year: Number(part("year")),
    month: Number(part("month")),
    day: Number(part("day")),
    hour: part("hour"),
    minute: part("minute"),
    period: part("dayPeriod"),
    zone: isOffset ? offsetName(zone) : (ZONE_LETTERS.get(zone) ?? part("timeZoneName")),
  };
}

/** An offset alone cannot tell CDT from EST, so it is given as it is. */
function offsetName(offset: number): string {
  if (offset === 0) return "UTC";
  const minutes = Math.abs(offset) % 60;
  const hours = `UTC${offset < 0 ? "-" : "+"}${Math.floor(Math.abs(offset) / 60)}`;
  return minutes === 0 ? hours : `${hours}:${String(minutes).padStart(2, "0")}`;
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
