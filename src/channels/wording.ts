import { MINUTE } from "../cap/time.ts";

export const GUIDE = "Construction guide";
export const GUIDANCE = "Element guidance";
export const PRACTICE = "Current IPAWS-OPEN practice";

/** A value from an alert, short enough to stand in a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 48 ? `${text.slice(0, 45)}...` : text);
}

/** The first few items, and how many more there are. */
export function listSome(items: readonly string[], most = 12): string {
  const named = items.slice(0, most).join(", ");
  return items.length > most ? `${named} and ${items.length - most} more` : named;
}

/** "A", "A or B", "A, B or C". */
export function either(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} or ${items.at(-1)}`;
}

/** "45 min", "24 h", "24 h 1 min". Seconds round up, so that a span past a limit never reads as the limit. */
export function formatDuration(milliseconds: number): string {
  const minutes = Math.ceil(milliseconds / MINUTE);
  if (minutes < 60) return `${minutes} min`;
  const hours = `${Math.floor(minutes / 60)} h`;
  return minutes % 60 === 0 ? hours : `${hours} ${minutes % 60} min`;
}
