import { LIMITS } from "./length.ts";
import { MAXIMUM, MINIMUM } from "./place.ts";

const LENGTHS = Array.from(LIMITS, ([name, limit]) => `\`${name}\` ${limit}`).join(", ");
const LEAST_SIZES = Object.entries(MINIMUM)
  .map(([channel, size]) => `${size} km² for ${channel}`)
  .join(", ");

export const GUIDANCE_SUMMARIES: Readonly<Record<string, string>> = {
  "guidance/pasted-character":
    "Text has none of a word processor's no-break spaces, curly quotes and dashes, which some channels lack.",
  "guidance/control-character":
    "Text holds no control or invisible characters, and a name or headline no line break or tab.",
  "guidance/garbled":
    "Text shows no trace of having been decoded in the wrong encoding before it was put in the alert.",
  "guidance/markup": "Text is plain. HTML in it would be shown or read out as it stands.",
  "guidance/headline-length": "A headline keeps to 140 characters under IPAWS, and to CAP's 160 elsewhere.",
  "guidance/alert-size": "An alert takes less than 2 MiB, embedded files included.",
  "guidance/simple-polygon":
    "A polygon's edges do not cross or touch. Receivers disagree about what is inside one whose edges do.",
  "guidance/repeated-point": "A polygon does not give the same point twice in a row.",
  "guidance/polygon-points": "A polygon has at most 100 points, and usually needs fewer than 20.",
  "guidance/precision": "A coordinate has at most 6 decimals, about 10 cm, and a radius at most 2.",
  "guidance/antimeridian":
    "A polygon does not step across longitude 180, where some receivers would go the long way round.",
  "guidance/altitude":
    "`altitude` and `ceiling` have at most six digits and lie within 100 km of sea level. IPAWS ignores both.",
  "guidance/identifier":
    "An identifier is safe in a URL or file name: letters of one case, digits, hyphens and underscores.",
  "guidance/sender": "A sender is a domain name in one case, with `name@` before it only if need be.",
  "guidance/personal-details":
    "`sender`, `source` and `contact` are public, so they name an office and not a person.",
  "guidance/references-sender":
    "An Update or Cancel acts on its own sender's messages, with the sender copied exactly.",
  "guidance/cancel-info": "A Cancel carries a short `info`, for receivers that missed what it cancels.",
  "guidance/language-order": "English comes first, because some receivers read only the first `info`.",
  "guidance/language-tag":
    "A language tag is a language in lower case and a country in upper case, as in `es-US`, the only Spanish that WEA carries.",
  "guidance/consistent-info":
    "Each language says the same: response, urgency, severity, certainty, expiry and area.",
  "guidance/event-name":
    "`event` is not the name of a different SAME event. Radio and phones go by the code.",
  "guidance/response-type": "A first warning names a protective response, and a test names none.",
  "guidance/instruction": "A response other than None comes with an `instruction`.",
  "guidance/sender-name": "A warning names the agency behind it, which EAS reads out.",
  "guidance/headline": "A warning has a headline, which is all that some displays show.",
  "guidance/description":
    "A warning has a description, which is the core of what is broadcast. So has a test that goes to EAS or NWEM.",
  "guidance/web": "A warning links to a page where people can learn more.",
  "guidance/repeated-text": "The description differs from the headline and from the instruction.",
  "guidance/length": `Elements keep to these numbers of characters: ${LENGTHS}. One \`areaDesc\` among several keeps to 35, and an event code or geocode to 32.`,
  "guidance/text-length":
    "The description and instruction together take less than 1800 bytes of UTF-8. EAS cuts its text, which is `EASText` or else these after the sender's name, at 1800 characters, and weather radio may too.",
  "guidance/spoken-length":
    "The description and instruction keep to 1000 characters, to be spoken in two minutes.",
  "guidance/ascii":
    "Identifiers, codes and links are ASCII. A look-alike character keeps them from matching.",
  "guidance/white-space":
    "Identifiers, codes, shapes and short names have no white space around them, and none doubled within.",
  "guidance/filler": "An optional element that is not used is left out, not left empty or filled with `N/A`.",
  "guidance/sentence-case":
    "The headline, description and instruction are in sentence case, which is easier to read and to speak.",
  "guidance/value-name":
    "A `valueName` is one word, with no periods in an acronym, and a known one is spelled exactly.",
  "guidance/link": "A link is a public http or https address, with no unsafe or percent-encoded characters.",
  "guidance/resource-name":
    "Apart from `EAS Broadcast Content`, descriptions that begin with a channel's name are reserved.",
  "guidance/broadcast-first":
    "The recording for EAS is the first resource, because some receivers read no further.",
  "guidance/resource-type":
    "Recorded audio for EAS is MP3, and any other resource is MP3, WAV, GIF, JPEG or PNG.",
  "guidance/resource-size":
    "`size` is the file's true size in bytes, or is left out. A file keeps to 1.5 MiB, or 5.5 for WAV.",
  "guidance/embedded":
    "An IPAWS alert links to its files. EAS devices may ignore a resource that is embedded.",
  "guidance/local-time":
    "Times carry the offset in force in the alerted area, because the public sees them. Without places, only UTC is noticed.",
  "guidance/area-size": `The area is neither tiny nor vast for a channel that it reaches, which is often a slip. Unless configured, the least is ${LEAST_SIZES}, and the most ${MAXIMUM} km².`,
  "guidance/unknown-place":
    "A SAME geocode names a place that exists, by the code that receivers know. Needs places.",
  "guidance/stray-shape":
    "Shapes lie inside their area's geocodes, or else phones and radios alert different people. Needs places.",
  "guidance/names-source":
    "The text for phones, or else the headline, description and instruction, says who sent the alert.",
  "guidance/names-place":
    "The text for phones, or else the headline, description and instruction, says where the danger is.",
  "guidance/names-action":
    "The text for phones, or else the headline, description and instruction, says what to do.",
  "guidance/names-time": "The text for phones, or else the headline, description and instruction, says when.",
  "guidance/cancel-wording":
    "A Cancel's text says that the alert is canceled, in case a receiver shows it by mistake.",
};
