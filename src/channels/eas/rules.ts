import type { Info } from "../../cap/alert.ts";
import { isOneOf } from "../../cap/codes.ts";
import { EVENTS, ORIGINATORS, TEST_EVENTS } from "../../cap/events.ts";
import { isSameGeocode, parameterOf, sameCodesOf } from "../../cap/values.ts";
import { parseSame } from "../../geo/same.ts";
import { candidateOf, findParameter, primaryInfo, type ChannelRule, type Eligibility } from "../candidate.ts";
import {
  blockedRule,
  durationRule,
  eventCodeRule,
  isThreeLetters,
  originatorRule,
  repeatedParameterRule,
} from "../shared-rules.ts";
import { either, GUIDE, listSome, PRACTICE, quote } from "../wording.ts";
import { RESOURCE_CAUTIONS } from "./resource-rules.ts";

const TEST_VALUES = [
  ["urgency", "Unknown"],
  ["severity", "Minor"],
  ["certainty", "Unknown"],
] as const;

const GATES: readonly ChannelRule[] = [
  blockedRule("EAS"),
  originatorRule("EAS"),
  eventCodeRule("EAS"),
  {
    id: "eas/geocode",
    level: "error",
    source: `${GUIDE}, section 8.2.1, items 15 and 17`,
    check({ info }, report) {
      const [area] = info.area;
      if (area?.geocode.some((geocode) => isSameGeocode(geocode) && parseSame(geocode.value))) return;
      report(
        area ?? info,
        "The first <area> has no six-digit SAME <geocode>.",
        "Put a SAME geocode for each county in the first <area>. EAS reads no shapes and no other area.",
      );
    },
  },
];

const CAUTIONS: readonly ChannelRule[] = [
  repeatedParameterRule("EAS", ["EAS-ORG", "EASText"]),
  {
    id: "eas/unknown-originator",
    level: "warning",
    source: "47 CFR 11.31(d)",
    check({ info }, report) {
      const originator = findParameter(info, "EAS-ORG");
      if (!originator || !isThreeLetters(originator.value) || isOneOf(ORIGINATORS, originator.value)) return;
      report(
        originator,
        `Stations may reject the originator code ${originator.value}.`,
        `Use ${either(ORIGINATORS)}.`,
      );
    },
  },
  {
    id: "eas/unknown-event",
    level: "warning",
    source: `${GUIDE}, section 8.2.1, item 7`,
    check({ info, event, edition }, report) {
      if (!isThreeLetters(event)) return;
      const known = EVENTS.get(event);
      if (known && (!known.unauthorized || (edition === "2011" && known.in2011))) return;
      report(
        [info, "eventCode"],
        `${event} is not an event code of 47 CFR 11.31, so stations may ignore the alert.`,
        "Use a code from that rule, or block EAS.",
      );
    },
  },
  {
    id: "eas/test-values",
    level: "warning",
    source: `${GUIDE}, section 8.2.1, items 4 to 6`,
    check({ info, event }, report) {
      if (!isOneOf(TEST_EVENTS, event)) return;
      for (const [field, value] of TEST_VALUES) {
        if (info[field] === value) continue;
        report(
          [info, field],
          `${event} is a test, but its ${field} is ${quote(info[field])}.`,
          `Use ${value}.`,
        );
      }
    },
  },
  {
    id: "eas/too-many-geocodes",
    level: "warning",
    source: `${GUIDE}, section 8.2.1, item 17`,
    check({ info, limits }, report) {
      const [area] = info.area;
      const { locations } = limits.eas;
      if (!area || area.geocode.length <= locations) return;
      const beyond = area.geocode.filter(isSameGeocode).slice(locations);
      if (!beyond[0]) return;
      const codes = beyond.map(({ value }) => value);
      report(
        beyond[0],
        `The EAS header holds ${locations} locations and leaves out ${listSome(codes, 300)}.`,
        "Use the code of a whole state, or divide the area between alerts.",
      );
    },
  },
  {
    id: "eas/further-areas",
    level: "warning",
    source: `${GUIDE}, section 8.2.1, item 15`,
    check({ info }, report) {
      const [first, second] = info.area;
      if (!first || !second) return;
      const read = new Set(sameCodesOf(first));
      const missed = new Set(info.area.flatMap(sameCodesOf).filter((code) => !read.has(code)));
      if (missed.size === 0) return;
      report(
        second,
        `EAS reads only the first <area> and leaves out ${listSome([...missed], 300)}.`,
        "Put every SAME geocode in the first <area>.",
      );
    },
  },
  durationRule("eas", "8.2.1, item 8"),
  {
    id: "eas/eas-text",
    level: "warning",
    source: `${GUIDE}, section 8.2.1, item 13`,
    check({ info }, report) {
      const text = findParameter(info, "EASText");
      if (!text?.value) return;
      report(
        text,
        "Stations air EASText, which can differ from the description and instruction that others see.",
        "Remove EASText, or see that it says the same.",
      );
    },
  },
  {
    id: "eas/text-length",
    level: "warning",
    source: `${GUIDE}, section 8.2.1, items 11 and 12`,
    check({ info, limits }, report) {
      const length = textLength(info);
      if (length < limits.eas.characters) return;
      report(
        [info, "description"],
        `The EAS text has ${length} characters before its opening sentence, and is cut at ${limits.eas.characters}.`,
        "Shorten the text, and put what matters most first.",
      );
    },
  },
  {
    id: "eas/description",
    level: "warning",
    edition: "current",
    source: PRACTICE,
    check({ info }, report) {
      if (info.description !== undefined) return;
      report(info, "There is no <description> for stations to air.", "Say what is happening, and where.");
    },
  },
  {
    id: "eas/sender-name",
    level: "advice",
    source: `${GUIDE}, section 8.2.1, item 9`,
    check({ info }, report) {
      if (info.senderName !== undefined) return;
      report(info, "Without a <senderName>, listeners are not told who sent this.", "Name the agency.");
    },
  },
  {
    id: "eas/must-carry",
    level: "warning",
    source: `${GUIDE}, section 7.1, item 11b`,
    check({ info }, report) {
      const flag = findParameter(info, "EAS-Must-Carry") ?? findParameter(info, "EAS_Must_Carry");
      if (!flag || /^(true|false)$/i.test(flag.value)) return;
      report(
        flag,
        `Stations will not take ${quote(flag.value)} to mean must-carry.`,
        "Use TRUE, or remove it.",
      );
    },
  },
  ...RESOURCE_CAUTIONS,
];

function textLength(info: Info): number {
  const { senderName, description = "", instruction = "" } = info;
  const sender = senderName === undefined ? 0 : "Message from ".length + senderName.length;
  return parameterOf(info, "EASText")?.length ?? sender + description.length + instruction.length;
}

export const EAS: Eligibility = {
  candidateOf(alert, edition) {
    const info = primaryInfo(alert);
    return info && candidateOf(alert, edition, info);
  },
  isAimedAt: ({ info }) => findParameter(info, "EAS-ORG") !== undefined,
  gates: GATES,
  cautions: CAUTIONS,
};
