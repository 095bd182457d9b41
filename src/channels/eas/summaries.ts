export const EAS_SUMMARIES: Readonly<Record<string, string>> = {
  "eas/blocked": "A BLOCKCHANNEL parameter that names EAS, in any <info>, keeps the alert off that channel.",
  "eas/originator": "EAS needs an EAS-ORG parameter of three capital letters.",
  "eas/event-code": "EAS needs an <eventCode> named SAME whose value is three capital letters.",
  "eas/geocode": "EAS needs a six-digit SAME <geocode> in the first <area>.",
  "eas/repeated-parameter":
    "An <info> should give each of these once, as EAS reads only the first: EAS-ORG, EASText.",
  "eas/unknown-originator": "EAS-ORG should be CIV, EAS, PEP or WXR.",
  "eas/unknown-event":
    "Any three-letter event code is passed on, but stations ignore one that they do not know.",
  "eas/test-values": "A test event should have urgency Unknown, severity Minor and certainty Unknown.",
  "eas/too-many-geocodes": "An EAS header holds the first 31 SAME geocodes. The rest are not alerted.",
  "eas/further-areas": "EAS reads only the first <area>, so every SAME geocode should be in it.",
  "eas/duration": "An EAS header cannot express more than 99 hours 30 minutes.",
  "eas/eas-text":
    "Stations air EASText in place of the description and instruction, so the two can disagree.",
  "eas/must-carry": "The governor's must-carry parameter should be TRUE or FALSE.",
  "eas/resource-type": '"EAS Broadcast Content" should have one of the IPAWS media types.',
  "eas/resource-description":
    'Stations play a resource only if its description is exactly "EAS Broadcast Content".',
  "eas/resource-uri": "Broadcast content needs a URL that stations can fetch. They may ignore <derefUri>.",
};
