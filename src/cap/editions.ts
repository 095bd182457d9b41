/** `2011` is FEMA's construction guide as written; `current` is the guide as IPAWS works today. */
export const EDITIONS = ["current", "2011"] as const;
export type Edition = (typeof EDITIONS)[number];
