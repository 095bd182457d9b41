import type { Edition } from "../../cap/editions.ts";
import { EVENTS } from "../../cap/events.ts";
import { MINUTE } from "../../cap/time.ts";
import { languageOf } from "../../cap/values.ts";
import { shapesOf } from "../../geo/shapes.ts";
import { candidateOf, durationOf, findParameter, type ChannelRule, type Eligibility } from "../candidate.ts";
import { TIMEZONES } from "../local-time.ts";
import {
  blockedRule,
  durationRule,
  eventCodeRule,
  isThreeLetters,
  originatorRule,
  repeatedParameterRule,
} from "../shared-rules.ts";
import { either, formatDuration, GUIDANCE, GUIDE, PRACTICE, quote } from "../wording.ts";
import { isNwemGeocode } from "./ugc.ts";

const ZONE_NAMES = either([...TIMEZONES.keys()]);

const SENDER_NAMES: Record<Edition, { form: string; pattern: RegExp }> = {
  current: { form: "COGID,CogName,Requesting Agency", pattern: /^\d+,[^,]+,./ },
  "2011": { form: "CogName,City,State", pattern: /^[^,]+,[^,]+,[^,]+$/ },
};

export function isNwemEvent(event: string | undefined, edition: Edition): boolean {
  const known = EVENTS.get(event ?? "");
  return Boolean(edition === "2011" ? known?.in2011?.includes("NWEM") : known?.nwem);
}

/** Steps of 15 minutes up to two hours, then of 30 (construction guide, section 8.3.1, item 12). */
export function roundDuration(duration: number, limit: number): number {
  const step = duration <= 120 * MINUTE ? 15 * MINUTE : 30 * MINUTE;
  return Math.min(Math.ceil(duration / step) * step, limit);
}

const GEOCODE: ChannelRule = {
  id: "nwem/geocode",
  level: "error",
  source: `${GUIDE}, section 8.3.1, item 18`,
  check({ info }, report) {
    if (info.area.some(({ geocode }) => geocode.some(isNwemGeocode))) return;
    report(
      info.area[0] ?? info,
      "There is no SAME or ZONE <geocode>.",
      "Give a SAME geocode for each county.",
    );
  },
};

/** An alert that fails one of these has no headings. */
export const PRODUCT_GATES: readonly ChannelRule[] = [eventCodeRule("NWEM"), GEOCODE];

const GATES: readonly ChannelRule[] = [
  blockedRule("NWEM"),
  originatorRule("NWEM"),
  ...PRODUCT_GATES,
  {
    id: "nwem/event",
    level: "error",
    source: `${GUIDE}, section 8.3.1, item 10, and Appendix A`,
    check({ info, event, edition }, report) {
      if (!isThreeLetters(event) || isNwemEvent(event, edition)) return;
      report(
        [info, "eventCode"],
        `${event} is not an NWEM event.`,
        "NWEM carries non-weather events, such as CEM, EVI and LAE.",
      );
    },
  },
  {
    id: "nwem/language",
    level: "error",
    source: `${GUIDE}, section 8.3.1, items 7 and 8`,
    check({ info }, report) {
      const language = languageOf(info);
      if (language === "en-us" || language === "es-us") return;
      report(
        [info, "language"],
        `The first <info> is in ${quote(info.language ?? "")}, not en-US or es-US.`,
        "Put the en-US block first.",
      );
    },
  },
  {
    id: "nwem/words",
    level: "error",
    edition: "2011",
    source: `${GUIDE}, section 8.3.1, item 14`,
    check({ info, limits }, report) {
      const words = `${info.description ?? ""} ${info.instruction ?? ""}`.match(/\S+/g)?.length ?? 0;
      const limit = limits.nwem.words ?? Infinity;
      if (words <= limit) return;
      report(
        [info, "description"],
        `The description and instruction have ${words} words; NWEM takes ${limit}.`,
        `Remove ${words - limit}.`,
      );
    },
  },
];

const CAUTIONS: readonly ChannelRule[] = [
  repeatedParameterRule("NWEM", ["timezone"]),
  {
    id: "nwem/sender-name",
    level: "warning",
    source: `${GUIDE}, section 8.3.1, item 13`,
    check({ info, edition }, report) {
      const { form, pattern } = SENDER_NAMES[edition];
      if (pattern.test(info.senderName ?? "")) return;
      report(
        [info, "senderName"],
        info.senderName === undefined
          ? "There is no <senderName> to tell NWEM who is asking."
          : `NWEM expects a <senderName> of three parts, not ${quote(info.senderName)}.`,
        `Write it as ${form}.`,
      );
    },
  },
  {
    id: "nwem/timezone",
    level: "warning",
    source: `${GUIDANCE}, timezone`,
    check({ info }, report) {
      const timezone = findParameter(info, "timezone");
      if (timezone && TIMEZONES.has(timezone.value)) return;
      report(
        timezone ?? info,
        timezone
          ? `NWEM does not know the timezone ${quote(timezone.value)}.`
          : "There is no timezone parameter for NWEM's local time.",
        `Give timezone as ${ZONE_NAMES}, in summer too.`,
      );
    },
  },
  durationRule("nwem", "8.3.1, item 12"),
  {
    id: "nwem/duration-step",
    level: "warning",
    edition: "2011",
    source: `${GUIDE}, section 8.3.1, item 12`,
    check(candidate, report) {
      const duration = durationOf(candidate) ?? 0;
      const rounded = roundDuration(duration, candidate.limits.nwem.duration);
      if (rounded <= duration) return;
      report(
        [candidate.info, "expires"],
        `NWEM rounds the duration up to ${formatDuration(rounded)}.`,
        `Set <expires> exactly ${formatDuration(rounded)} after <sent>.`,
      );
    },
  },
  {
    id: "nwem/description",
    level: "warning",
    source: `${GUIDE}, section 8.3.1, item 14`,
    check({ info }, report) {
      if (info.description !== undefined) return;
      report(
        info,
        "There is no <description> for weather radio to read.",
        "Say what is happening, and where.",
      );
    },
  },
  {
    id: "nwem/text-length",
    level: "warning",
    edition: "current",
    source: PRACTICE,
    check({ info, limits }, report) {
      const length = (info.description?.length ?? 0) + (info.instruction?.length ?? 0);
      const limit = limits.nwem.characters ?? Infinity;
      if (length <= limit) return;
      report(
        [info, "description"],
        `The description and instruction have ${length} characters; weather radio may cut them at ${limit}.`,
        "Shorten the text, and put what matters most first.",
      );
    },
  },
  {
    id: "nwem/further-areas",
    level: "warning",
    source: `${GUIDE}, section 8.3.1, item 15`,
    check({ info }, report) {
      const area = info.area.find(({ geocode }, index) => index > 0 && geocode.length > 0);
      if (!area) return;
      report(
        area,
        "NWEM may miss geocodes outside the first <area>.",
        "Put every geocode in the first <area>.",
      );
    },
  },
  {
    id: "nwem/shapes",
    level: "warning",
    edition: "current",
    source: PRACTICE,
    check({ info, limits }, report) {
      const limit = limits.nwem.polygonPoints ?? Infinity;
      const fix = `Use a polygon of at most ${limit} points.`;
      for (const area of info.area) {
        if (area.circle.length > 0) return report([area, "circle"], "NWEM may refuse a circle.", fix);
        const index = shapesOf(area).polygons.findIndex(
          (polygon) => polygon.kind === "polygon" && polygon.points.length > limit,
        );
        if (index >= 0) {
          return report(
            [area, "polygon", index],
            `NWEM may refuse a polygon of more than ${limit} points.`,
            fix,
          );
        }
      }
    },
  },
];

export const NWEM: Eligibility = {
  candidateOf(alert, edition) {
    const [info] = alert.info;
    return info && candidateOf(alert, edition, info);
  },
  isAimedAt: ({ info, event, edition }) =>
    isNwemEvent(event, edition) && findParameter(info, "EAS-ORG") !== undefined,
  gates: GATES,
  cautions: CAUTIONS,
};
