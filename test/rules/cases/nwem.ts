import { anAlert } from "../../support/alerts.ts";
import { event, given, given2011, lasting, ring } from "../../support/channels.ts";

const [area] = anAlert().info[0].area;
const words = (count) => ({ info: { description: "go ".repeat(count - 2), instruction: "Leave now." } });
const sender = (senderName) => ({ info: { senderName } });

export default {
  "nwem/blocked": {
    passes: [given({ parameters: { BLOCKCHANNEL: "EAS" } })],
    fails: [given({ parameters: { BLOCKCHANNEL: "NWEM" } })],
  },
  "nwem/originator": {
    passes: [given()],
    fails: [given({ parameters: { "EAS-ORG": undefined } })],
  },
  "nwem/event-code": {
    passes: [given(event("TOR"))],
    fails: [given({ info: { eventCode: [] } })],
  },
  "nwem/text": {
    passes: [given({ info: { description: undefined, instruction: undefined } })],
    fails: [given({ info: { headline: undefined, description: undefined, instruction: undefined } })],
  },
  "nwem/event": {
    passes: [given(event("BLU")), given2011(event("RWT"))],
    fails: [
      given(event("TOR"), /TOR/),
      given(event("QQQ")),
      given2011(event("BLU")),
      given2011(event("WSW")),
    ],
  },
  "nwem/language": {
    passes: [undefined, "EN-us", "es-US", "sp-US"].map((language) => given({ info: { language } })),
    fails: [given({ info: [{ language: "fr-CA" }, {}] }, /fr-CA/)],
  },
  "nwem/geocode": {
    passes: [given({ area: { geocode: [{ valueName: "ZONE", value: "AMZ131" }] } })],
    fails: [given({ area: { geocode: [] } })],
  },
  "nwem/words": {
    passes: [given2011(words(160)), given(words(161))],
    fails: [given2011(words(161), /161 words/)],
  },
  "nwem/repeated-parameter": {
    passes: [given()],
    fails: [given({ parameters: { timezone: ["CST", "MST"] } })],
  },
  "nwem/sender-name": {
    passes: [given(), given2011(sender("Example County,Norman,OK"))],
    fails: [
      given(sender("Example County,Norman,OK"), /COGID/),
      given(sender(undefined)),
      given2011(sender("Example County"), /CogName,City,State/),
    ],
  },
  "nwem/timezone": {
    passes: [given({ parameters: { timezone: "CHST" } })],
    fails: [
      given({ parameters: { timezone: undefined } }),
      given({ parameters: { timezone: "CDT" } }, /"CDT"/),
    ],
  },
  "nwem/duration": {
    passes: [given2011(lasting(360)), given(lasting(361))],
    fails: [given2011(lasting(361), /after 6 h/), given(lasting(100 * 60))],
  },
  "nwem/duration-step": {
    passes: [given2011(lasting(105)), given2011(lasting(150)), given(lasting(135))],
    fails: [given2011(lasting(61), /1 h 15 min/), given2011(lasting(135), /2 h 30 min/)],
  },
  "nwem/further-areas": {
    passes: [given({ info: { area: [area, { ...area, geocode: [] }] } })],
    fails: [given({ info: { area: [area, area] } })],
  },
  "nwem/shapes": {
    passes: [given({ area: { polygon: [ring(20)] } }), given2011({ area: { polygon: [ring(21)] } })],
    fails: [
      given({ area: { polygon: [ring(21)] } }),
      given({ area: { circle: ["35.2,-97.3 5"] } }, /circle/),
    ],
  },
};
