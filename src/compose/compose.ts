import type { Alert, Info } from "../cap/alert.ts";
import { type Channel, channelNamed } from "../cap/channel.ts";
import { EVENTS, TEST_EVENTS } from "../cap/events.ts";
import { IPAWS_CODE, isIpaws, sameCodesOf } from "../cap/values.ts";
import { isNwemEvent } from "../channels/nwem/rules.ts";
import { groundOf } from "./areas.ts";
import { type Chain, chainOf, channelsOf } from "./chain.ts";
import {
  type ComposeOptions,
  type Description,
  type InfoDescription,
  listOf,
  type OneOrMore,
} from "./description.ts";
import { accepted, type Draft, draftOf, newIdentifier } from "./draft.ts";
import { infoOf, type Plan } from "./info.ts";
import { compact, type Job, primaryOf, tagOf } from "./job.ts";
import { type Clock, clockIn, clockOf, presentOf, timeOn } from "./times.ts";
import { validate } from "./validate.ts";

/**
 * Writes a new CAP 1.2 alert from a short description, filling in all that the element guidance says to.
 *
 * @example compose({ event: "EVI", area: { circle: "35.22,-97.3 9" } }, { agency, places: await loadPlaces() })
 * @throws TocsinError `bad-description` or `bad-agency` for a mistyped key or value; `refused` for an alert that
 * would have an error or miss a channel that it is for.
 */
export function compose(description: Description, options: ComposeOptions): Alert {
  return accepted(draftAlert(description, options));
}

/**
 * Writes an Update: the latest of the earlier messages, with the changes, referencing each that has not expired.
 *
 * @example update(alert, { duration: "2h" }, { places })
 * @throws TocsinError as `compose` does.
 */
export function update(
  previous: OneOrMore<Alert>,
  changes: Description,
  options: ComposeOptions = {},
): Alert {
  return accepted(draftUpdate(previous, changes, options));
}

/** `compose` for a live preview: it throws for a mistyped key or value, but never refuses. */
export function draftAlert(description: Description, options: ComposeOptions): Draft {
  validate("agency", options?.agency ?? {});
  return draftMessage(description, options);
}

export function draftUpdate(
  previous: OneOrMore<Alert>,
  changes: Description,
  options: ComposeOptions = {},
): Draft {
  if (options.agency !== undefined) validate("agency", options.agency);
  const now = presentOf(options);
  const chain = chainOf(previous, now);
  const write = (description: Description): Draft =>
    draftMessage(description, { ...options, now: new Date(now) }, chain);
  const draft = write(changes);
  // Element guidance, description. Changes that restate what stands give the same message as no changes at all.
  if (draft.xml !== write({ identifier: draft.alert.identifier }).xml) return draft;
  return {
    ...draft,
    problems: [...draft.problems, "The Update changes nothing, and would only alert people again."],
  };
}

const SCOPES = { ipaws: "Public", public: "Public", restricted: "Restricted", private: "Private" };
/** Falling below these is how an Update takes an Imminent Threat off phones (element guidance, urgency). */
const DOWNGRADES = ["wea/urgency", "wea/severity", "wea/certainty"];

function draftMessage(description: Description, options: ComposeOptions, chain?: Chain): Draft {
  validate("description", description);
  const { agency, places, edition = "current" } = options;
  const { audience } = description;
  const earlier = chain?.latest;
  const ipaws = audience ? audience === "ipaws" : !earlier || isIpaws(earlier);
  const blocks = description.info
    ? listOf(description.info).map((each) => ({ ...description, ...each }))
    : [description];
  const job: Job = {
    agency,
    places,
    edition,
    sent: presentOf(options),
    status: description.status ?? earlier?.status ?? "Actual",
    ipaws,
    channels: ipaws ? wantedChannels(description, blocks[0]!, options, earlier) : [],
    firstLanguage:
      earlier?.info[0]?.language ?? listOf(blocks[0]!.languages ?? agency?.languages)[0] ?? "en-US",
    problems: new Set(chain?.problems),
  };
  if (!ipaws && description.channels) job.problems.add("channels is only for the audience ipaws.");
  // Forgetting to say `audience` must never send to the public what was meant for a few.
  if (!earlier && !audience && (description.addresses ?? description.restriction) !== undefined) {
    job.problems.add(
      "addresses and restriction need an audience: private or restricted, or else ipaws or public to alert everyone too.",
    );
  }

  const plans = blocks.flatMap((fields, index) =>
    plansOf(job, fields, followedBy(earlier, description.info ? index : undefined)),
  );
  const clock = clockFor(job, description, plans, earlier && clockOf(earlier, options));
  const codes = listOf(description.code ?? earlier?.code).filter((code) => code !== IPAWS_CODE);
  const alert = compact<Alert>({
    version: "1.2",
    identifier: description.identifier ?? newIdentifier(),
    sender: agency?.sender ?? earlier?.sender,
    sent: timeOn(clock, job.sent),
    status: job.status,
    msgType: chain ? "Update" : "Alert",
    source: agency?.source ?? earlier?.source,
    scope: audience ? SCOPES[audience] : earlier?.scope || "Public",
    restriction: description.restriction ?? (audience ? undefined : earlier?.restriction),
    addresses: groupOf(description.addresses) ?? earlier?.addresses,
    code: ipaws ? [IPAWS_CODE, ...codes] : codes,
    note: description.note?.trim() ?? earlier?.note,
    references: chain?.references,
    incidents: groupOf(description.incidents) ?? earlier?.incidents,
    info: plans.map((plan) => infoOf(job, clock, plan)),
  });
  const intended = earlier && !description.channels ? DOWNGRADES : [];
  return draftOf(alert, options, { problems: job.problems, channels: job.channels, intended });
}

/** Those named, or else those of the agency's usual channels that carry the event. Phones get a test only on request. */
function wantedChannels(
  description: Description,
  { event = "" }: InfoDescription,
  options: ComposeOptions,
  earlier: Alert | undefined,
): Channel[] {
  const named = (names: OneOrMore<string>): Channel[] =>
    listOf(names).flatMap((name) => channelNamed(name) ?? []);
  if (description.channels) return named(description.channels);
  if (earlier && isIpaws(earlier)) return channelsOf(earlier, options);
  const known = EVENTS.get(event);
  const old = options.edition === "2011";
  const suits = {
    PUBLIC: !old || event !== "DMO",
    EAS: !old || event !== "DMO",
    NWEM: isNwemEvent(event, options.edition ?? "current"),
    WEA: (old ? known?.in2011?.includes("WEA") : known?.wea) && !TEST_EVENTS.includes(event),
  };
  return named(options.agency?.channels ?? ["PUBLIC", "EAS", "WEA"]).filter((channel) => suits[channel]);
}

/** The earlier blocks that an entry of `info` changes: the one at its place in each language. All, for no entry. */
function followedBy(earlier: Alert | undefined, entry: number | undefined): Info[] {
  const seen = new Map<string | undefined, number>();
  return (earlier?.info ?? []).filter(({ language }) => {
    const place = seen.get(language) ?? 0;
    seen.set(language, place + 1);
    return entry === undefined || entry === place;
  });
}

function plansOf(job: Job, fields: InfoDescription, earlier: Info[]): Plan[] {
  const grounds = fields.area && listOf(fields.area).map((area, index) => groundOf(job, area, index));
  if (earlier.length > 0 && !fields.languages) {
    const plans = earlier.map((info) => ({
      fields,
      grounds,
      language: info.language ?? "en-US",
      earlier: info,
    }));
    const added = languagesWritten(fields).filter(
      (tag) => !plans.some(({ language }) => primaryOf(language) === primaryOf(tag)),
    );
    if (added.length > 0)
      job.problems.add(
        `The earlier message is not in ${added.join(" or ")}. Name every language in languages.`,
      );
    return plans;
  }
  const usual = listOf(job.agency?.languages ?? job.firstLanguage);
  const extra = languagesWritten(fields).filter(
    (tag) => !usual.some((each) => primaryOf(each) === primaryOf(tag)),
  );
  const languages = new Set(listOf(fields.languages ?? [...usual, ...extra]).map(tagOf));
  return Array.from(languages, (language) => {
    const same = earlier.find((info) => primaryOf(info.language ?? "en") === primaryOf(language));
    return { fields, grounds, language, earlier: same ?? (earlier[0] && withoutWords(earlier[0])) };
  });
}

function languagesWritten({ headline, description, instruction, details, wea }: InfoDescription): string[] {
  const texts = [headline, description, instruction, details, wea?.text, wea?.longText];
  return [...new Set(texts.flatMap((text) => (typeof text === "object" ? Object.keys(text) : [])))];
}

/** What a language that an Update adds can take from the first. An empty `event` marks it as having no words yet. */
function withoutWords(info: Info): Info {
  const parameter = info.parameter.filter(({ valueName }) => !/text$/i.test(valueName));
  return {
    ...info,
    event: "",
    headline: undefined,
    description: undefined,
    instruction: undefined,
    parameter,
    resource: [],
  };
}

function clockFor(job: Job, { timeZone }: Description, plans: Plan[], earlier: Clock | undefined): Clock {
  if (timeZone) return clockIn(timeZone);
  if (earlier) return earlier;
  const codes = (plans[0]?.grounds ?? []).flatMap(({ area }) => sameCodesOf(area));
  const zone = job.agency?.timeZone ?? codes.map((code) => job.places?.get(code)?.timeZone).find(Boolean);
  const explained = job.problems.size > 0 || (job.ipaws && codes.length === 0);
  if (!zone && !explained)
    job.problems.add("The local time is not known: give the agency or the alert a timeZone.");
  return clockIn(zone ?? "UTC");
}

/** CAP's group listing: an entry that holds white space goes in double quotes. */
export function groupOf(entries: OneOrMore<string> | undefined): string | undefined {
  return (
    entries &&
    listOf(entries)
      .map((entry) => (/\s/.test(entry) ? `"${entry}"` : entry))
      .join(" ")
  );
}
