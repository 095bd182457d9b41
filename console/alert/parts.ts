import type { Alert, Info } from "../../src/cap/alert.ts";
import { languageOf } from "../../src/cap/values.ts";

/** The blocks that say the same thing: the first of each language, the second of each, and so on. */
export function partsOf({ info }: Alert): Info[][] {
  const parts: Info[][] = [];
  const seen = new Map<string, number>();
  for (const block of info) {
    const place = seen.get(languageOf(block)) ?? 0;
    seen.set(languageOf(block), place + 1);
    (parts[place] ??= []).push(block);
  }
  return parts;
}
