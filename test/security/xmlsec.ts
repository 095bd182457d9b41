// Signatures made and checked by xmlsec1, which shares no code with ours.
import { run, scratch } from "../support/programs.ts";

export const DSIG = "http://www.w3.org/2000/09/xmldsig#";
export const MORE = "http://www.w3.org/2001/04/xmldsig-more#";
export const EXCLUSIVE = "http://www.w3.org/2001/10/xml-exc-c14n#";
export const INCLUSIVE = "http://www.w3.org/TR/2001/REC-xml-c14n-20010315";
export const SHA_256 = "http://www.w3.org/2001/04/xmlenc#sha256";
export const ENVELOPED = `<Transform Algorithm="${DSIG}enveloped-signature"/>`;

export function reference({ uri = "", transforms = ENVELOPED, digest = SHA_256 } = {}) {
  return (
    `<Reference URI="${uri}"><Transforms>${transforms}</Transforms>` +
    `<DigestMethod Algorithm="${digest}"/><DigestValue/></Reference>`
  );
}

export function template(options = {}) {
  const { c14n = EXCLUSIVE, prefixes = "", method = `${MORE}rsa-sha256`, key = "<X509Data/>" } = options;
  return (
    `<Signature xmlns="${DSIG}"><SignedInfo><!-- note -->` +
    `<CanonicalizationMethod Algorithm="${c14n}">${prefixes}</CanonicalizationMethod>` +
    `<SignatureMethod Algorithm="${method}"/>${options.references ?? reference(options)}</SignedInfo>` +
    `<SignatureValue/><KeyInfo>${key}</KeyInfo>${options.object ?? ""}</Signature>`
  );
}

export async function xmlsec(args, xml) {
  const { status, stdout, stderr } = await run("xmlsec1", [...args, scratch("in.xml", xml)]);
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

export function keyArguments({ privateKey, certificate }) {
  const files = [privateKey.export({ type: "pkcs8", format: "pem" }), certificate?.toString()].filter(
    Boolean,
  );
  return ["--privkey-pem", files.map((pem) => scratch("key.pem", pem)).join(",")];
}

export function xmlsecAccepts(xml, { certificate }, ...args) {
  const key = [
    "--enabled-key-data",
    "key-name",
    "--pubkey-cert-pem",
    scratch("c.pem", certificate.toString()),
  ];
  return xmlsec(["verify", ...key, ...args], xml).then(
    () => true,
    () => false,
  );
}
