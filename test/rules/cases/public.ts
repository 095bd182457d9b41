import { anAlert } from "../../support/alerts.ts";
import { EARLIER, event, given, given2011 } from "../../support/channels.ts";

const cancel = { msgType: "Cancel", references: EARLIER };
const at = (time) => ({ at: new Date(`2026-05-04T${time}-05:00`) });

export default {
  "public/valid": {
    passes: [given(), given({ info: { headline: undefined } })],
    fails: [given({ info: { urgency: "Soon" } }, /an error \(schema\/code\)/)],
  },
  "public/ipaws-code": {
    passes: [given({ code: ["local", "IPAWSv1.0"] })],
    fails: [given({ code: [] }), given({ code: ["IPAWSV1.0"] })],
  },
  "public/scope": {
    passes: [given()],
    fails: [given({ scope: "Private", addresses: "120001" }, /"Private"/)],
  },
  "public/status": {
    passes: [given(event("RWT", "WEA Test"))],
    fails: ["Exercise", "System", "Test", "Draft"].map((status) => given({ status })),
  },
  "public/restriction": {
    passes: [given({ restriction: "" })],
    fails: [given({ restriction: "Responders only" })],
  },
  "public/msg-type": {
    passes: [given({ msgType: "Update", references: EARLIER }), given(cancel)],
    fails: ["Ack", "Error", "Warning"].map((msgType) => given({ msgType, references: EARLIER })),
  },
  "public/info": {
    passes: [given({ ...cancel, info: [] })],
    fails: [given({ info: [] })],
  },
  "public/expired": {
    passes: [
      given({}, undefined, at("17:29:59")),
      given({ ...cancel, info: { expires: anAlert().sent } }, undefined, at("15:30:02")),
    ],
    fails: [given({}, /expired at 2026-05-04T17:30:00-05:00/, at("17:30:00"))],
  },
  "public/demonstration": {
    passes: [given(event("DMO", "WEA Test")), given2011(event("RWT"))],
    fails: [given2011(event("DMO"))],
  },
  "public/repeated-language": {
    passes: [given({ info: [{}, { language: "es-US" }] })],
    fails: [
      given({ info: [{}, { language: undefined }] }),
      given({ info: [{}, { language: "sp-US" }, { language: "ES-us" }] }, /ES-us/),
    ],
  },
  "public/blocked": {
    passes: [given({ parameters: { BLOCKCHANNEL: ["CAPEXCH", "EAS"] } })],
    fails: [given({ parameters: { BLOCKCHANNEL: ["EAS", "PUBLIC"] } })],
  },
};
