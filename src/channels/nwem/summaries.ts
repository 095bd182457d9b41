export const NWEM_SUMMARIES: Readonly<Record<string, string>> = {
  "nwem/blocked":
    "A BLOCKCHANNEL parameter that names NWEM, in any <info>, keeps the alert off that channel.",
  "nwem/originator": "NWEM needs an EAS-ORG parameter of three capital letters.",
  "nwem/event-code": "NWEM needs an <eventCode> named SAME whose value is three capital letters.",
  "nwem/geocode":
    "NWEM needs a <geocode> named SAME, or ZONE for a marine zone. Each must lie in a state or marine area that exists.",
  "nwem/text": "NWEM needs a <headline>, <description> or <instruction> to read.",
  "nwem/event": "The event must be one that the National Weather Service relays for others.",
  "nwem/language": "NWEM uses only the first <info>, which must be in en-US or es-US.",
  "nwem/words": "The description and instruction may have 160 words between them.",
  "nwem/repeated-parameter":
    "An <info> should give each of these once, as NWEM reads only the first: timezone.",
  "nwem/sender-name":
    "<senderName> should have the form COGID,CogName,Requesting Agency; in the 2011 edition, CogName,City,State.",
  "nwem/timezone":
    "An alert for NWEM should have a timezone parameter: AST, EST, CST, MST, PST, AKST, HST, SST or CHST, the same all year.",
  "nwem/duration": "An NWEM lasts at most 99 hours 30 minutes; in the 2011 edition, 6 hours.",
  "nwem/duration-step":
    "The duration should be a multiple of 15 minutes up to two hours, then of 30. Any other is rounded up.",
  "nwem/further-areas": "NWEM wants all of its geocodes in one <area>.",
  "nwem/shapes": "NWEM is reported to refuse circles, and polygons of more than 20 points.",
};
