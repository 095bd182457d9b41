// The peer for signatures: xml-crypto verifying an alert from its text, with the certificate that it carries.
import { X509Certificate } from "node:crypto";
import { DOMParser } from "@xmldom/xmldom";
import { SignedXml } from "xml-crypto";

export const DSIG = "http://www.w3.org/2000/09/xmldsig#";

// We keep parsed certificates, so xml-crypto gets the same help.
const keys = new Map();

export function xmlCrypto(xml) {
  const document = new DOMParser().parseFromString(xml, "text/xml");
  const certificate = document.getElementsByTagNameNS(DSIG, "X509Certificate")[0].textContent;
  if (!keys.has(certificate)) {
    keys.set(certificate, new X509Certificate(Buffer.from(certificate, "base64")).publicKey);
  }
  const verifier = new SignedXml({ publicCert: keys.get(certificate) });
  verifier.loadSignature(document.getElementsByTagNameNS(DSIG, "Signature")[0]);
  return verifier.checkSignature(xml);
}
