import { CHANNELS } from "../cap/channel.ts";
import { isOneOf } from "../cap/codes.ts";
import { EDITIONS } from "../cap/editions.ts";
import { CHANNEL_RULES } from "../channels/verdicts.ts";
import { TocsinError } from "../errors.ts";
import type { CheckOptions } from "./options.ts";
import { RULES } from "./table.ts";
import { either, quote } from "./words.ts";

const LEVELS = ["error", "warning", "advice"];
const SETTINGS = [...LEVELS, "off"];
const PREFIXES = new Set([...RULES.keys()].map(prefixOf));
const GATES = new Set(CHANNEL_RULES.filter(({ level }) => level === "error").map(({ id }) => id));

function prefixOf(id: string): string {
  return id.slice(0, id.indexOf("/") + 1);
}

/** Options come from config files and untyped callers too, and a mistyped one must not pass for a clean check. */
export function validateOptions({ edition, at, levels, areaLimits, rules }: CheckOptions): void {
  if (edition !== undefined && !isOneOf(EDITIONS, edition)) {
    throw invalid(`The edition must be ${either(EDITIONS.map(quote))}.`);
  }
  if (at !== undefined && !(at instanceof Date && Number.isFinite(at.getTime()))) {
    throw invalid("at must be a valid Date.");
  }
  for (const { id, level } of rules ?? []) {
    if (prefixOf(id) === "" || PREFIXES.has(prefixOf(id))) {
      throw invalid(`The rule ${quote(id)} needs a prefix of its own, as in county/contact.`);
    }
    if (!LEVELS.includes(level)) throw invalid(`The level of ${id} must be ${either(LEVELS)}.`);
  }
  for (const [id, level] of entriesOf(levels, "levels")) {
    if (!RULES.has(id) && !rules?.some((rule) => rule.id === id))
      throw invalid(`There is no rule ${quote(id)}.`);
    if (GATES.has(id)) throw invalid(`${id} decides a channel's verdict, so its level cannot be changed.`);
    if (!SETTINGS.includes(level as string)) throw invalid(`The level of ${id} must be ${either(SETTINGS)}.`);
  }
  for (const [channel, limits] of entriesOf(areaLimits, "areaLimits")) {
    if (!isOneOf(CHANNELS, channel))
      throw invalid(`areaLimits takes ${either(CHANNELS)}, not ${quote(channel)}.`);
    for (const [name, size] of entriesOf(limits, `areaLimits.${channel}`)) {
      if ((name === "min" || name === "max") && typeof size === "number" && size >= 0) continue;
      throw invalid(`areaLimits.${channel} takes min and max, as numbers of square kilometers.`);
    }
  }
}

function entriesOf(value: unknown, name: string): [string, unknown][] {
  if (value === undefined) return [];
  if (typeof value !== "object" || value === null || Array.isArray(value))
    throw invalid(`${name} must be an object.`);
  return Object.entries(value);
}

function invalid(message: string): TocsinError {
  return new TocsinError("bad-option", message);
}
