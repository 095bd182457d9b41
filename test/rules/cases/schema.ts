import { EVACUATION } from "../../support/alerts.ts";
import { alert, area, info, resource, SIGNATURE, xml, XSI } from "../inputs.ts";

const nested = (depth) =>
  `<Object xmlns="http://www.w3.org/2000/09/xmldsig#">${"<a>".repeat(depth)}${"</a>".repeat(depth)}</Object></alert>`;
const V11 = { version: "1.1" };

export default {
  "xml/syntax": {
    passes: [xml("Leave now.", "Fish &amp; Game"), xml("Leave now.", "<![CDATA[a < b & c]]>")],
    fails: [
      xml("Leave now.", "Fish & Game", /&amp;/),
      { input: "", message: /empty/ },
      { input: EVACUATION.slice(0, 700), message: /cut short/ },
    ],
  },
  "xml/encoding": {
    passes: [{ input: Buffer.from(EVACUATION.replace("UTF-8", "ISO-8859-1"), "latin1") }],
    fails: [{ input: Buffer.from(EVACUATION, "latin1"), message: /0xF3.*"ó"/ }],
  },
  "xml/declaration": { passes: [xml(/^.*/, "\n")], fails: [{ input: `\n${EVACUATION}` }] },
  "xml/doctype": {
    passes: [xml("<alert", "<!-- <!DOCTYPE alert> --><alert")],
    fails: [xml("<alert", "<!DOCTYPE alert><alert")],
  },
  "xml/depth": { passes: [xml("</alert>", nested(62))], fails: [xml("</alert>", nested(63))] },
  "xml/size": {
    passes: [{ input: Buffer.from(EVACUATION) }],
    fails: [{ input: Buffer.from(EVACUATION + " ".repeat(8 * 2 ** 20)), message: /8 MiB/ }],
  },
  "schema/root": {
    passes: [alert({ version: "1.0" }), alert(V11)],
    fails: [{ input: "<html/>", message: /not a CAP alert/ }, xml("cap:1.2", "cap:1.3", /namespace/)],
  },
  "schema/encrypted": {
    passes: [xml("</alert>", `${SIGNATURE}</alert>`)],
    fails: [
      xml(
        /<identifier>[^]*<\/info>/,
        '<EncryptedData xmlns="http://www.w3.org/2001/04/xmlenc#"/>',
        /decrypt/,
      ),
    ],
  },
  "schema/element": {
    passes: [xml("</alert>", `${SIGNATURE}${SIGNATURE}</alert>`)],
    fails: [
      xml(/instruction>/g, "Instructions>", /Write <instruction>/),
      xml("<source>", "<password>x</password><source>", /part of CAP 1\.0/),
      alert({ password: "x" }, /no place for password/),
      xml("<source>", '<source xmlns="">', /no namespace/),
      xml("</info>", `${SIGNATURE}</info>`, /goes last/),
    ],
  },
  "schema/order": {
    passes: [info([{}, { language: "es-US" }])],
    fails: [
      xml(/(<sent>.*)([^]*<\/scope>)/, "$2$1", /<sent> is out of order.*after <sender> and before <status>/),
      xml(
        /(<polygon>.*)([^]*<\/area>)/,
        "$2$1",
        /stands in <info>, but it belongs in <area>.*after <areaDesc>/,
      ),
      xml("<info>", `${SIGNATURE}<info>`, /Signature|info/),
    ],
  },
  "schema/missing": {
    passes: [
      xml(/<source>.*/, ""),
      xml(/<scope>.*/, "", undefined, { version: "1.0" }),
      xml(/severity>/g, "Severity>"),
    ],
    fails: [
      xml(/<severity>.*/, "", /no <severity>.*after <urgency>/),
      resource({ mimeType: undefined }, /mimeType/),
    ],
  },
  "schema/repeated": {
    passes: [xml(/<category>.*/, "$&$&")],
    fails: [xml(/<headline>.*/, "$&$&", /only one <headline>/)],
  },
  "schema/attribute": {
    passes: [
      xml("<alert", `<alert ${XSI} xsi:schemaLocation="a b"`),
      xml("<source", `<source ${XSI} xsi:type="xs:token"`),
    ],
    fails: [
      xml("<headline", '<headline xml:lang="en"', /xml:lang/),
      xml("<source", `<source ${XSI} xsi:nil="true"`),
      xml("<source", `<source ${XSI} xsi:type="xs:int"`),
    ],
  },
  "schema/content": {
    passes: [xml("<info>", "<info><!-- note --><?pi?>&#32;")],
    fails: [
      xml("<info>", "<info>oops", /the text "oops"/),
      xml("<info>", "<info>\u00a0", /no-break space/),
      xml("Leave now.", "Leave <b>now</b>.", /<b>/),
    ],
  },
  "schema/code": {
    passes: [xml("Actual", "Act<!-- -->ual"), alert({ ...V11, info: { responseType: ["Assess"] } })],
    fails: [
      xml("Actual", " Actual ", /white space around Actual/),
      xml("Actual", "ACTUAL", /Write Actual\./),
      xml("Actual", "Actual\u00a0", /no-break space \(U\+00A0\)/),
      xml("Observed", "Very Likely", /Write Likely\./),
      alert({ ...V11, info: { responseType: ["AllClear"] } }),
    ],
  },
  "schema/time": {
    passes: [alert({ sent: "2024-02-29T24:00:00+14:00" }), alert({ ...V11, sent: "2026-05-04T15:30:00.5Z" })],
    fails: [
      ...["2026-05-04T20:30:00Z", "2026-05-04T15:30:00-5:00", "2026-02-29T15:30:00-05:00", "2026-05-04"].map(
        (sent) => alert({ sent }),
      ),
      alert({ sent: "2026-05-04T15:30:00\u201305:00" }, /en dash/),
      xml("<expires>", "<onset/><expires>", /empty.*leave the element out/),
    ],
  },
  "schema/value": {
    passes: [xml("en-US", ""), info({ web: "https://example.org/a b/é?x=1#[y]" }), area({ altitude: -0.5 })],
    fails: [
      info({ language: "en_US" }, /language tag/),
      info({ web: "https://example.org/100%" }),
      resource({ size: 1.5 }),
      info({ headline: "Bell\u0007" }, /U\+0007.*headline/),
    ],
  },
  "schema/signature": {
    passes: [xml("</alert>", `${SIGNATURE}</alert>`)],
    fails: [xml("</alert>", `${SIGNATURE}</alert>`, /permits/, V11)],
  },
  "schema/avoid": {
    passes: [info({ responseType: ["Avoid"] })],
    fails: [alert({ ...V11, info: { responseType: ["Avoid"] } })],
  },
};
