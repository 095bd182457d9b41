export const IPAWS_SUMMARIES: Readonly<Record<string, string>> = {
  "ipaws/code":
    "Only the exact code `IPAWSv1.0` marks an IPAWS alert. A near miss is plain CAP and goes to no channel.",
  "ipaws/scope": "The IPAWS code has effect only when the scope is Public.",
  "ipaws/info": "An IPAWS Alert or Update has an `info`. A Cancel, Ack or Error needs none.",
  "ipaws/one-incident": "Every `info` has the same categories and event codes.",
  "ipaws/event-code": "Every `info` has an `eventCode`.",
  "ipaws/one-same-event": "An `info` has one SAME event code. Of several, the first counts.",
  "ipaws/expires": "Every `info` has an `expires`.",
  "ipaws/expires-after-sent": "An Alert or Update expires after it is sent. A Cancel may expire at once.",
  "ipaws/future-start":
    "An IPAWS alert is in force once sent, so `effective` and `onset` do not lie in the future.",
  "ipaws/area": "Every `info` has an `area`.",
  "ipaws/geocode": "Every `info` has a SAME geocode.",
  "ipaws/geocode-required": "In CAP 1.1 the profile requires the SAME geocode that it later only recommends.",
  "ipaws/geocode-format":
    "A SAME geocode is six digits. Anything else would leave the alerted area to guesswork.",
  "ipaws/reserved-character":
    "`identifier` and `sender` avoid the brackets and other marks that IPAWS is reported to refuse.",
};
