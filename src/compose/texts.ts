import type { Area, Info } from "../cap/alert.ts";
import { parameterOf } from "../cap/values.ts";
import { substituteAll } from "../channels/wea/alphabet.ts";
import type { InfoDescription } from "./description.ts";
import { fitting, type Job, nameIn, oneLine, proseIn } from "./job.ts";
import { PHRASES, phrasesOf, TEMPLATES, wordingOf } from "./templates.ts";

/** One `info` in the making. */
export interface Block {
  readonly job: Job;
  readonly fields: InfoDescription;
  readonly language: string;
  /** The `info` that an Update follows. */
  readonly earlier: Info | undefined;
  /** The SAME code, or "". */
  readonly event: string;
  /** The agency as the public knows it. */
  readonly source: string;
  readonly areas: readonly Area[];
}

export interface Texts extends Pick<Info, "headline" | "description" | "instruction"> {
  CMAMtext?: string | undefined;
  CMAMlongtext?: string | undefined;
}

export const HEADLINE_LENGTH = 140;
export const WEA_LENGTH = 90;
export const WEA_LONG_LENGTH = 360;

/** The fields that each drafted text depends on. An Update that gives one drafts that text again. */
const DRAFTED_FROM = {
  headline: ["event", "place"],
  description: ["event", "place", "details"],
  instruction: ["event", "responseType"],
  phones: ["event", "place", "details", "description", "instruction", "responseType"],
} as const;

/** Each text is the one given, or else the earlier message's, or else drafted from the template. */
export function textsOf(block: Block): Texts {
  const { job, fields, language, event, source } = block;
  const wording = wordingOf(event, language);
  const phrases = phrasesOf(language) ?? PHRASES.en;
  const own = (key: "headline" | "description" | "instruction"): string | undefined =>
    proseIn(job, key, fields[key], language) ?? standing(block, key)?.[key];

  const places = [nameIn(fields.place, language) ?? placeOf(block.areas), phrases.here];
  const situations = wording
    ? places.filter(Boolean).map((place) => `${wording.hazard} ${phrases.in} ${place}`)
    : [];
  const details = proseIn(job, "details", fields.details, language);
  const description = own("description");
  demandSubstance(block);

  // The template's instruction goes with the template's response only.
  const response = [fields.responseType ?? block.earlier?.responseType ?? []].flat()[0];
  const suits = response === undefined || response === TEMPLATES[event]?.responseType;
  const instruction = own("instruction") ?? (suits ? wording?.instruction : undefined);
  const action = instruction === wording?.instruction ? wording?.action : instruction;

  const mark = job.status === "Exercise" || job.status === "Test" ? `${phrases[job.status]}: ` : "";
  const body = description ?? (wording ? sentences(`${situations[0]}.`, details) : details);
  const headline = own("headline");
  const texts: Texts = {
    headline: headline
      ? oneLine(headline)
      : wording && fitting(HEADLINE_LENGTH, ...situations.map((each) => mark + each)),
    description: description ?? (wording ? mark + sentences(body, `${source} ${phrases.reports}.`) : details),
    instruction,
  };
  if (!job.channels.includes("WEA")) return texts;

  const signed = (...parts: (string | undefined)[]): string =>
    substituteAll(mark + oneLine(sentences(...parts)));
  const long = `${source}:`;
  const short = `${(fields.senderName === undefined && nameIn(job.agency?.shortName, language)) || source}:`;
  return {
    ...texts,
    CMAMtext: phoneText(
      block,
      "text",
      WEA_LENGTH,
      situations.map((each) => signed(short, `${each}.`, action)),
    ),
    CMAMlongtext: phoneText(
      block,
      "longText",
      WEA_LONG_LENGTH,
      body ? [signed(long, body, instruction), signed(short, body, action)] : [],
    ),
  };
}

/** Refuses a description that the template would leave too bare, or barer than the message before it. */
function demandSubstance(block: Block): void {
  const { job, fields, language, event, earlier } = block;
  const given = [fields.description, fields.details].filter((text) => text !== undefined).length;
  if (given === 2) job.problems.add("Give details or a description, not both.");
  if (given > 0 || standing(block, "description")?.event) return;
  if (earlier?.description !== undefined) {
    job.problems.add("A new event or place replaces the description: give details, or a description.");
  } else if (!wordingOf(event, language)) {
    job.problems.add(`There is no template for ${event || "this event"} in ${language}: give a description.`);
  } else if (TEMPLATES[event]?.needsDetails) {
    job.problems.add(`${event} says too little by itself: give details, or a description.`);
  }
}

/** The earlier `info`, unless the Update changes what a text of it was about. */
function standing({ fields, earlier }: Block, text: keyof typeof DRAFTED_FROM): Info | undefined {
  return DRAFTED_FROM[text].some((key) => fields[key] !== undefined) ? undefined : earlier;
}

/** Nothing is cut to fit: when no draft is short enough, the sender is asked for the text. */
function phoneText(
  block: Block,
  key: "text" | "longText",
  most: number,
  drafts: string[],
): string | undefined {
  const { job, fields, language } = block;
  if (job.edition === "2011" ? key === "longText" || !language.startsWith("en") : !phrasesOf(language))
    return undefined;
  if (fields.wea?.[key] !== undefined) return proseIn(job, `wea.${key}`, fields.wea[key], language);
  const earlier = standing(block, "phones");
  // A new short text with the old long one would show most phones nothing new.
  if (key === "longText" && fields.wea?.text !== undefined && earlier) return undefined;
  if (earlier && parameterOf(earlier, "CMAMtext"))
    return parameterOf(earlier, key === "text" ? "CMAMtext" : "CMAMlongtext");
  // Before CMAMtext was open to all, phones showed a formula.
  if (job.edition === "2011") return undefined;
  const draft = drafts.find((text) => text.length <= most);
  if (draft === undefined)
    job.problems.add(
      `No text for phones in ${language} could be drafted within ${most} characters: give wea.${key}.`,
    );
  return draft;
}

function sentences(...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}

/** The names of areas, for the middle of a sentence. */
export function placeOf(areas: readonly Area[]): string {
  const names = areas.map(({ areaDesc }) => areaDesc).join("; ");
  return names.replace(/\bPart(?= of |e de )/g, "part");
}
