import { createHash } from "node:crypto";
import { same } from "../../support/alerts.ts";
import { alert, area, info, REFERENCE, resource, xml } from "../inputs.ts";

const PLAIN = { code: [] };
const V11 = { version: "1.1" };
const update = (references, message?) => alert({ msgType: "Update", references }, message);
const polygon = (text, message?) => area({ polygon: [text] }, message);
const circle = (text, message?) => area({ circle: [text] }, message);
const digest = (algorithm, encoding) => createHash(algorithm).update("hello").digest(encoding);
const derefUri = btoa("hello");

export default {
  "cap/identifier": {
    passes: [alert({ identifier: "urn:oid:2.49.0.1" }), xml(/<identifier>.*/, "")],
    fails: [
      ...["a b", "a,b", "a<b", "a&b", ""].map((identifier) => alert({ identifier })),
      alert({ identifier: "a\u00a0b" }, /no-break space/),
    ],
  },
  "cap/sender": {
    passes: [alert({ sender: "duty@example.org" })],
    fails: [alert({ sender: "Duty Officer" }, /space/)],
  },
  "cap/restriction": {
    passes: [alert({ scope: "Restricted", restriction: "Responders" })],
    fails: [alert({ scope: "Restricted" })],
  },
  "cap/restriction-unused": {
    passes: [
      xml("<code>", "<restriction/><code>"),
      alert({ scope: "Restricted", restriction: "Responders" }),
    ],
    fails: [alert({ restriction: "Responders" })],
  },
  "cap/addresses": {
    passes: [alert({ scope: "Private", addresses: "120001" })],
    fails: [alert({ scope: "Private" })],
  },
  "cap/quotes": {
    passes: [alert({ addresses: 'a "b c" d', incidents: '"Lake Fire"' })],
    fails: [alert({ addresses: 'a "b c' }), alert({ incidents: 'Lake"Fire"' })],
  },
  "cap/note": {
    passes: [alert({ status: "Exercise", note: "Spring drill" })],
    fails: [alert({ status: "Exercise" }), alert({ msgType: "Error", references: REFERENCE })],
  },
  "cap/references-required": {
    passes: [alert({}), update(REFERENCE)],
    fails: ["Update", "Cancel", "Ack", "Error"].map((msgType) => alert({ msgType })),
  },
  "cap/references-format": {
    passes: [
      update(`${REFERENCE}\n ${REFERENCE}`),
      xml("<info>", "<references>earlier-1/oem.example.org</references>$&", undefined, { version: "1.0" }),
    ],
    fails: [update("earlier-1", /"earlier-1"/), update(`${REFERENCE},${REFERENCE}`), update("a,b,yesterday")],
  },
  "cap/references-earlier": {
    passes: [update(REFERENCE), update(REFERENCE.replace("15:00", "15:30"))],
    fails: [
      update(REFERENCE.replace("15:00", "15:31"), /dated after/),
      update(REFERENCE.replace("earlier-1", "example-evacuation-1"), /its own/),
    ],
  },
  "cap/info": {
    passes: [alert({ ...PLAIN, msgType: "Cancel", references: REFERENCE, info: [] })],
    fails: [alert({ ...PLAIN, info: [] })],
  },
  "cap/time-offset": {
    passes: [alert(V11), xml("15:30:00-05:00", "20:30:00Z", undefined, { version: "1.0" })],
    fails: [
      alert({ ...V11, sent: "2026-05-04T20:30:00Z" }, /ends in Z/),
      alert({ ...V11, info: { expires: "2026-05-04T20:30:00" } }, /no offset/),
    ],
  },
  "cap/utc": {
    passes: [
      alert({ sent: "2026-05-04T20:30:00-00:00" }),
      alert({ ...V11, sent: "2026-05-04T20:30:00+00:00" }),
    ],
    fails: [alert({ sent: "2026-05-04T20:30:00+00:00" })],
  },
  "cap/time-order": {
    passes: [alert({ ...PLAIN, info: { onset: "2026-05-05T15:30:00-05:00" } })],
    fails: [
      alert({ ...PLAIN, info: { expires: "2026-05-04T16:00:00-04:00" } }, /than <sent>/),
      alert({ ...PLAIN, info: { effective: "2026-05-04T18:00:00-05:00" } }, /than <effective>/),
    ],
  },
  "cap/empty": {
    passes: [alert({ parameters: { note: "" } })],
    fails: [info({ event: "" }), area({ areaDesc: " " })],
  },
  "cap/assess": {
    passes: [info({ responseType: ["Assess"], eventCode: same("RWT") })],
    fails: [info({ responseType: ["Monitor", "Assess"] })],
  },
  "cap/web": { passes: [info({ web: "HTTP://example.org" })], fails: [info({ web: "www.example.org" })] },
  "cap/mime-type": {
    passes: [resource({ mimeType: "text/html; charset=utf-8" })],
    fails: [resource({ mimeType: "png" })],
  },
  "cap/uri": {
    passes: [resource({}), resource({ uri: "map.png", derefUri })],
    fails: [resource({ uri: "map.png" }), resource({ uri: undefined })],
  },
  "cap/deref-uri": {
    passes: [resource({ derefUri: "aGVs\nbG8=" })],
    fails: [resource({ derefUri: "not base64!" })],
  },
  "cap/digest": {
    passes: [
      resource({ digest: digest("sha1", "base64") }),
      resource({ derefUri, digest: digest("sha256", "hex") }),
    ],
    fails: [
      resource({ digest: digest("md5", "hex") }),
      resource({ derefUri: btoa("other"), digest: digest("sha1", "base64") }, /does not match/),
    ],
  },
  "cap/polygon": {
    passes: [polygon("35,-97 35,-96\n36,-96 35.0,-97.00"), xml(/(?<=<polygon>)[^<]*/, "")],
    fails: [
      polygon("35,-97 35,-96 36,-96 36,-97", /not closed: point 4/),
      polygon("35,-97 35,-96 35,-97", /at least 4/),
      polygon("-97,35 -96,35 -96,36 -97,35", /latitude first/),
      polygon("35,\u221297 35,-96 36,-96 35,-97", /minus sign/),
    ],
  },
  "cap/circle": {
    passes: [circle("35.2,-97.4 0"), circle("35.2,-97.4 1.5")],
    fails: [circle("35.2,-97.4"), circle("35.2,-97.4 -1"), circle("35.2,-97.4\u00a01", /no-break space/)],
  },
  "cap/longitude": {
    passes: [circle("52,-180 5")],
    fails: [circle("52,-183 5"), polygon("52,179 52,183 53,181 52,179")],
  },
  "cap/ceiling": {
    passes: [area({ altitude: 0, ceiling: 0 })],
    fails: [area({ ceiling: 0 }, /no altitude/)],
  },
  "cap/altitude": {
    passes: [alert({ ...V11, area: { altitude: 100 } })],
    fails: [
      area({ altitude: 10, ceiling: 5 }, /below/),
      xml("</area>", "<altitude>100 ft</altitude></area>", /not a number/, V11),
    ],
  },
};
