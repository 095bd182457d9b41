import type { Info, NamedValue, Resource } from "../cap/alert.ts";
import { channelNamed, CHANNELS } from "../cap/channel.ts";
import { isOneOf } from "../cap/codes.ts";
import { EVENTS, TEST_EVENTS, type WeaClass } from "../cap/events.ts";
import { instantOf, MINUTE } from "../cap/time.ts";
import { parameterOf, parametersNamed, sameEventOf } from "../cap/values.ts";
import { THRESHOLDS } from "../channels/wea/gates.ts";
import { areasIn, type Ground, namedValuesOf } from "./areas.ts";
import { type InfoDescription, listOf, type NamedValues, type OneOrMore } from "./description.ts";
import { compact, type Job, nameIn, primaryOf } from "./job.ts";
import { TEMPLATES, WARNING, wordingOf } from "./templates.ts";
import { type Block, type Texts, textsOf } from "./texts.ts";
import { type Clock, inChannelSteps, minutesOf, timeOn, zoneCodeOf } from "./times.ts";

/** What one `info` is written from. */
export interface Plan {
  readonly fields: InfoDescription;
  readonly language: string;
  /** The `info` that an Update follows. It supplies whatever `fields` does not. */
  readonly earlier?: Info | undefined;
  /** Absent when the earlier areas stand. */
  readonly grounds: readonly Ground[] | undefined;
}

const DEFAULT_MINUTES = 60;

export function infoOf(job: Job, clock: Clock, { fields, language, earlier, grounds }: Plan): Info {
  const { agency, problems } = job;
  const event = fields.event ?? (earlier && sameEventOf(earlier)) ?? "";
  const template = TEMPLATES[event];
  // A new event brings its own name, category and urgency.
  const kept = fields.event === undefined ? earlier : undefined;
  const area = grounds ? areasIn(job, grounds, language) : structuredClone(earlier?.area ?? []);
  const named = nameIn(fields.senderName, language);
  const source = named ?? nameIn(agency?.name, language) ?? sourceOf(earlier?.senderName);
  const block: Block = { job, fields, language, earlier, event, source, areas: area };
  const texts = textsOf(block);

  function required<Value>(key: string, value: Value | undefined, meanwhile: Value): Value {
    if (value === undefined) problems.add(`${key} is missing, and no template gives it.`);
    return value ?? meanwhile;
  }
  // EAS wants a test to be of unknown urgency, and WEA is reported to refuse just that.
  const phoneTest =
    template && TEST_EVENTS.includes(event) && job.channels.includes("WEA") && !job.channels.includes("EAS");
  const levels = phoneTest ? WARNING : template;
  const level = (key: "urgency" | "severity" | "certainty"): string =>
    required(key, fields[key] ?? kept?.[key] ?? levels?.[key], "Unknown");
  if (job.ipaws && area.length === 0) problems.add("area is missing.");
  if (job.ipaws && event === "")
    problems.add("event is missing. IPAWS needs a SAME event code such as EVI or CEM.");

  const info = compact<Info>({
    language,
    category: listOf(
      required<OneOrMore<string>>(
        "category",
        fields.category ?? kept?.category ?? template?.category,
        "Other",
      ),
    ),
    event: required(
      "eventName",
      nameIn(fields.eventName, language) ??
        (kept?.event || undefined) ??
        wordingOf(event, language)?.event ??
        EVENTS.get(event)?.name,
      "Alert",
    ),
    responseType: listOf<string>(fields.responseType ?? kept?.responseType ?? template?.responseType),
    urgency: level("urgency"),
    severity: level("severity"),
    certainty: level("certainty"),
    audience: nameIn(fields.intendedFor, language) ?? earlier?.audience,
    eventCode: replaced(kept?.eventCode ?? [], { ...(fields.event && { SAME: event }), ...fields.eventCode }),
    ...timesOf(block, clock),
    senderName: (named === undefined && earlier?.senderName) || senderNameOf(block),
    headline: texts.headline,
    description: texts.description,
    instruction: texts.instruction,
    web: nameIn(fields.web, language) ?? earlier?.web ?? nameIn(agency?.web, language),
    contact: nameIn(fields.contact, language) ?? earlier?.contact ?? nameIn(agency?.contact, language),
    parameter: [],
    resource: resourcesOf(block),
    area,
  });
  const filled = job.ipaws
    ? replaced(earlier?.parameter ?? [], channelParametersOf(block, info, texts, clock))
    : (earlier?.parameter ?? []);
  return { ...info, parameter: replaced(filled, fields.parameter ?? {}) };
}

/** The agency's name, out of the three parts that NWEM gives `senderName` today. */
export function sourceOf(senderName = ""): string {
  return senderName.replace(/^\d+,[^,]*,/, "").trim();
}

/** Each name given replaces all the values of that name. An empty list removes them. */
export function replaced(values: readonly NamedValue[], changes: NamedValues): NamedValue[] {
  const names = new Set(Object.keys(changes).map((name) => name.toLowerCase()));
  const kept = values.filter(({ valueName }) => !names.has(valueName.toLowerCase()));
  return [...kept.map((value) => ({ ...value })), ...namedValuesOf(changes)];
}

function timesOf(
  { job, fields, earlier }: Block,
  clock: Clock,
): Pick<Info, "effective" | "onset" | "expires"> {
  const local = (text: string | undefined): string | undefined => {
    const instant = instantOf(text);
    return instant === undefined ? undefined : timeOn(clock, instant);
  };
  const effective = local(fields.effective ?? earlier?.effective) ?? timeOn(clock, job.sent);
  const start = job.ipaws ? job.sent : Math.max(job.sent, instantOf(effective) ?? 0);
  const minutes = minutesOf(fields.duration ?? job.agency?.duration) ?? DEFAULT_MINUTES;
  const standing = fields.duration === undefined ? local(earlier?.expires) : undefined;
  const expires = standing ?? timeOn(clock, start + inChannelSteps(minutes, job.channels) * MINUTE);
  return { effective, onset: local(fields.onset ?? earlier?.onset), expires };
}

function senderNameOf({ job: { agency, channels, edition }, source, language }: Block): string | undefined {
  const plain = (name = ""): string => name.replaceAll(",", "");
  if (!channels.includes("NWEM")) return source || undefined;
  if (edition === "2011") return agency?.seat ? `${plain(source)},${agency.seat}` : source;
  return agency?.cog
    ? `${agency.cog},${plain(nameIn(agency.shortName ?? agency.name, language))},${source}`
    : source;
}

/** An earlier recording is dropped when the words change: stations would air it in place of the new ones. */
function resourcesOf({ fields, earlier, language }: Block): Resource[] {
  if (fields.resource === undefined) {
    const reworded =
      (fields.event ?? fields.place ?? fields.details ?? fields.description ?? fields.instruction) !==
      undefined;
    const stale = ({ resourceDesc }: Resource): boolean =>
      reworded && resourceDesc === "EAS Broadcast Content";
    return (earlier?.resource ?? [])
      .filter((resource) => !stale(resource))
      .map((resource) => ({ ...resource }));
  }
  return listOf(fields.resource).flatMap(({ language: only = language, resourceDesc, ...rest }) =>
    primaryOf(only) === primaryOf(language)
      ? { resourceDesc: nameIn(resourceDesc, language) ?? "", ...rest }
      : [],
  );
}

function channelParametersOf(block: Block, info: Info, texts: Texts, clock: Clock): NamedValues {
  const { job, earlier, fields } = block;
  const { channels, agency, edition } = job;
  const before = (name: string): string | undefined => earlier && parameterOf(earlier, name);
  const broadcast = channels.includes("EAS") || channels.includes("NWEM");
  const classed = channels.includes("WEA") && edition === "current";
  const weaClass = fields.wea?.class ?? (fields.event === undefined ? before("WEAHandling") : undefined);
  const blocked = CHANNELS.filter((channel) => !channels.includes(channel));
  const others = (earlier ? parametersNamed(earlier, "BLOCKCHANNEL") : [])
    .map(({ value }) => value)
    .filter((value) => !channelNamed(value));
  const reworded = texts.description !== earlier?.description || texts.instruction !== earlier?.instruction;
  return {
    "EAS-ORG": listOf(broadcast ? (before("EAS-ORG") ?? agency?.originator ?? "CIV") : undefined),
    timezone: listOf(
      channels.includes("NWEM") ? (before("timezone") ?? zoneCodeOf(clock, job.sent)) : undefined,
    ),
    WEAHandling: listOf(classed ? (weaClass ?? weaClassFor(block.event, info)) : undefined),
    CMAMtext: listOf(texts.CMAMtext),
    CMAMlongtext: listOf(texts.CMAMlongtext),
    ...(reworded && { EASText: [] }),
    BLOCKCHANNEL: [...blocked.map((channel) => (channel === "WEA" ? "CMAS" : channel)), ...others],
  };
}

/** The first class that suits the event and whose thresholds the `info` meets (47 CFR 10.400). */
function weaClassFor(event: string, info: Info): WeaClass {
  const classes = EVENTS.get(event)?.wea ?? [];
  const imminent = (["urgency", "severity", "certainty"] as const).every((key) =>
    isOneOf(THRESHOLDS[key], info[key]),
  );
  return classes.find((name) => imminent || name !== "Imminent Threat") ?? classes[0] ?? "Public Safety";
}
