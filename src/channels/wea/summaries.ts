export const WEA_SUMMARIES: Readonly<Record<string, string>> = {
  "wea/blocked": "A BLOCKCHANNEL parameter that names WEA, in any <info>, keeps the alert off that channel.",
  "wea/handling":
    "WEA needs a WEAHandling parameter: Presidential, Imminent Threat, Earthquake, Amber, Public Safety or WEA Test.",
  "wea/reserved-class":
    "Presidential goes with EAN, Amber with CAE, and WEA Test with the test events; none goes with any other.",
  "wea/event": "The event must be one that Appendix A gives to CMAS.",
  "wea/event-code": "WEA needs an <eventCode> named SAME whose value is three capital letters.",
  "wea/urgency":
    "An Imminent Threat or Earthquake alert must have urgency Immediate or Expected. In the 2011 edition every event but EAN and CAE must.",
  "wea/severity":
    "An Imminent Threat or Earthquake alert must have severity Extreme or Severe. In the 2011 edition every event but EAN and CAE must.",
  "wea/certainty":
    "An Imminent Threat or Earthquake alert must have certainty Observed or Likely. In the 2011 edition every event but EAN and CAE must.",
  "wea/language": "WEA needs an <info> in en-US.",
  "wea/text-length": "CMAMtext may have 90 characters. A longer one is refused, never cut.",
  "wea/long-text-length": "CMAMlongtext may have 360 characters. A longer one is refused, never cut.",
  "wea/area": "WEA needs an <area> with a SAME geocode, a polygon or a circle.",
  "wea/shapes": "An <info> may have 10 polygons and circles in all.",
  "wea/points":
    "The shapes of an <info> may have 100 points in all. A circle is one, and a closing point counts.",
  "wea/polygon-points": "A polygon may have 100 points, its closing point included.",
  "wea/text": "An event code that has no name needs a CMAMtext, because the formula text cannot be made.",
  "wea/cell-broadcast":
    "A text fits in 15 pages, and a circle's radius in the 16,383 km that a cell can send.",
  "wea/duration": "A WEA may last 24 hours from <sent>.",
  "wea/link":
    "CMAMtext, <senderName> and <areaDesc> may hold no link or telephone number. CAE may have numbers, and EAN both.",
  "wea/repeated-parameter":
    "An <info> should give each of these once, as WEA reads only the first: WEAHandling, CMAMtext, CMAMlongtext.",
  "wea/unusual-class": "WEAHandling should suit the event code.",
  "wea/not-imminent":
    "IPAWS is reported to ask the urgency, severity and certainty of an Imminent Threat of every class. A test that is for EAS too keeps the values that `eas/test-values` asks for.",
  "wea/formula-text": "Without CMAMtext, phones show a formula that names no place.",
  "wea/response-type":
    "For WEA, <responseType> should be Shelter, Evacuate, Prepare, Execute, Avoid or Monitor. The formula text takes its action from it.",
  "wea/alphabet":
    "One character outside the GSM 7-bit alphabet sends a whole text as UCS-2, in over twice the pages, or is replaced on the way.",
  "wea/reserved-character":
    "IPAWS is reported to refuse { } | \\ ^ ~ [ ] in WEA text. Each also takes two places in GSM-7.",
  "wea/county-wide": "An <area> with no polygon or circle alerts every phone in each of its counties.",
  "wea/decimals": "WEA coordinates should have at most four decimals, which is about 11 meters.",
  "wea/geofence-bypass":
    "DBGFBYPASS, which turns off the phone's own test of its position, should be TRUE or FALSE.",
};
