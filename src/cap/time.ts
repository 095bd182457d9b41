export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const DATE_TIME = /^(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d):(\d\d(?:\.\d+)?)(?:Z|([+-])(\d\d?):(\d\d))$/;

export interface CapTime {
  /** Milliseconds since 1970, UTC. */
  readonly instant: number;
  /** Minutes east of UTC. */
  readonly offset: number;
}

/**
 * Reads any time that names one instant, including forms that CAP forbids (`Z`, fractions, `-6:00`).
 * One without an offset does not, and gives `undefined` like any other text.
 */
export function parseTime(text: string | undefined): CapTime | undefined {
  const match = DATE_TIME.exec(text ?? "");
  if (!match) return undefined;
  const group = (index: number): number => Number(match[index] ?? 0);
  const [month, day] = [group(2) - 1, group(3)];
  const date = new Date(0);
  date.setUTCFullYear(group(1), month, day);
  const sinceMidnight = group(4) * HOUR + group(5) * MINUTE + Math.floor(group(6) * 1000);
  const distance = group(8) * 60 + group(9);
  const real = date.getUTCMonth() === month && sinceMidnight <= DAY && group(5) < 60 && group(6) < 60;
  if (!real || group(9) > 59 || distance > 14 * 60) return undefined;
  const offset = match[7] === "-" ? 0 - distance : distance;
  return { instant: date.getTime() + sinceMidnight - offset * MINUTE, offset };
}

export function instantOf(text: string | undefined): number | undefined {
  return parseTime(text)?.instant;
}

/** CAP's form, to the second. UTC is `-00:00`, as CAP 1.2 section 3.3.2 requires. */
export function formatTime(instant: number, offset: number): string {
  const local = new Date(instant + offset * MINUTE).toISOString().slice(0, 19);
  const distance = new Date(Math.abs(offset) * MINUTE).toISOString().slice(11, 16);
  return `${local}${offset > 0 ? "+" : "-"}${distance}`;
}
