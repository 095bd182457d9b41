/** What a speech engine would misread in real alerts. No word of the warning is added or lost. */
const READINGS: readonly (readonly [RegExp, (match: string, ...groups: string[]) => string])[] = [
  // Bullets, which would be "asterisk" and "bullet".
  [/[*•]/g, () => " "],
  // The National Weather Service writes 6:59 PM as 659 PM.
  [/\b(1[0-2]|[1-9])([0-5]\d)(?= [AP]M\b)/g, (_, hour, minute) => `${hour}:${minute}`],
  [/:00(?= [AP]M\b)/g, () => ""],
  // Telephone numbers, which would be "nine hundred eleven".
  [/\(?\b(\d{3})\)?[ .-](\d{3})[.-](\d{4})\b/g, (_, ...groups) => groups.slice(0, 3).map(spell).join(", ")],
  [/(?<![$-]|\d[.,])\b911\b(?![.,-]\d)/g, spell],
  [/ {2,}/g, () => " "],
];

export function aloud(passage: string): string {
  return READINGS.reduce((text, [pattern, reading]) => text.replace(pattern, reading), passage).trim();
}

/** NWEM has senders write `COG number,COG name,requesting agency`, and some join their words with underscores. */
export function senderAloud(clause: string): string {
  return clause
    .replace(/ \d{6},+/, " ")
    .replace(/,+ ?/g, ", ")
    .replaceAll("_", " ");
}

function spell(digits: string): string {
  return [...digits].join(" ");
}
