// Verifying a signed alert from its text, with the certificate that it carries.
import { X509Certificate } from "node:crypto";
import { DOMParser } from "@xmldom/xmldom";
import { SignedXml } from "xml-crypto";
import { createAuthority } from "../../dist/security/authority.js";
import { loadKeystore, sign, verify } from "../../dist/security/index.js";
import { rates, report } from "../measure.js";

const DSIG = "http://www.w3.org/2000/09/xmldsig#";

// We keep parsed certificates, so xml-crypto gets the same help.
const keys = new Map();

function xmlCrypto(xml) {
  const document = new DOMParser().parseFromString(xml, "text/xml");
  const certificate = document.getElementsByTagNameNS(DSIG, "X509Certificate")[0].textContent;
  if (!keys.has(certificate))
    keys.set(certificate, new X509Certificate(Buffer.from(certificate, "base64")).publicKey);
  const verifier = new SignedXml({ publicCert: keys.get(certificate) });
  verifier.loadSignature(document.getElementsByTagNameNS(DSIG, "Signature")[0]);
  return verifier.checkSignature(xml);
}

function bothAccept(xml) {
  try {
    return verify(xml).intact && xmlCrypto(xml);
  } catch {
    return false;
  }
}

export default async function ({ alerts }) {
  const keystore = await loadKeystore(Buffer.from(await createAuthority("Benchmark", new Date())));
  // A refusal can be quick, so only alerts that both accept are timed.
  const signed = alerts.map((xml) => (xml.includes(DSIG) ? xml : sign(xml, keystore))).filter(bothAccept);
  if (signed.length === 0) throw new Error("No alert has a signature that both verifiers accept.");
  const { ours, theirs } = rates({ ours: (xml) => verify(xml), theirs: xmlCrypto }, signed);
  report(`verify (${signed.length} alerts)`, ours, "xml-crypto", theirs, { goal: "25 or more" });
}
