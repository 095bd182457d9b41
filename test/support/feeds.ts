import { escapeText } from "../../src/xml/write.ts";
import { EVACUATION } from "./alerts.ts";

/** The example alert under another identifier, without its declaration. */
export const alertNamed = (identifier) =>
  EVACUATION.replace(/^<\?xml.*\n/, "")
    .trimEnd()
    .replace("example-evacuation-1", identifier);

const each = (alerts, wrap) => alerts.map(wrap).join("\n");
export const atom = (entries) =>
  `<feed xmlns="http://www.w3.org/2005/Atom">\n<title>Alerts</title>\n${entries}\n</feed>\n`;
export const rss = (items) =>
  `<rss version="2.0"><channel>\n<description>Alerts</description>\n${items}\n</channel></rss>\n`;
const record = (xml) => ({ id: "x", info: [{ areas: [], note: '}]"' }], originalMessage: xml });

/** Every way to carry alerts, each a function from their XML to the file's text. */
export const CONTAINERS = {
  Atom: (alerts) => atom(each(alerts, (xml) => `<entry><content type="text/xml">${xml}</content></entry>`)),
  "Atom, escaped": (alerts) =>
    atom(each(alerts, (xml) => `<entry><content type="text">${escapeText(xml)}</content></entry>`)),
  RSS: (alerts) => rss(each(alerts, (xml) => `<item>${xml}</item>`)),
  "RSS, CDATA": (alerts) =>
    rss(each(alerts, (xml) => `<item><description>\n <![CDATA[${xml}]]></description></item>`)),
  "EDXL-DE": (alerts) =>
    `<EDXLDistribution xmlns="urn:oasis:names:tc:emergency:EDXL:DE:1.0">${each(alerts, (xml) => `<contentObject><xmlContent><embeddedXMLContent>${xml}</embeddedXMLContent></xmlContent></contentObject>`)}</EDXLDistribution>`,
  "FEMA's wrapper": (alerts) =>
    `<?xml version="1.0" encoding="UTF-8" standalone="yes"?><ns1:alerts xmlns:ns1="http://gov.fema.ipaws.services/feed">${alerts.join("")}</ns1:alerts>`,
  SOAP: (alerts) =>
    `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Header/><s:Body><m:list xmlns:m="urn:example">${alerts.join("\n")}</m:list></s:Body></s:Envelope>`,
  "JSON array": (alerts) => JSON.stringify(alerts.map(record), undefined, 2),
  "JSON Lines": (alerts) => `${each(alerts, (xml) => JSON.stringify(record(xml)))}\n`,
  "OpenFEMA reply": (alerts) =>
    JSON.stringify({
      metadata: { entityname: "IpawsArchivedAlerts", select: [] },
      IpawsArchivedAlerts: alerts.map(record),
      after: { a: [1] },
    }),
};
