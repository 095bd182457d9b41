// Certificates and revocation lists with chosen faults. P-256 keys are the quickest to make.
import "reflect-metadata";
import { KeyObject, webcrypto, X509Certificate } from "node:crypto";
import * as x509 from "@peculiar/x509";

const P_256 = { name: "ECDSA", namedCurve: "P-256" };
export const RSA = {
  name: "RSASSA-PKCS1-v1_5",
  hash: "SHA-256",
  modulusLength: 2048,
  publicExponent: Uint8Array.of(1, 0, 1),
};
export const { digitalSignature, keyCertSign, cRLSign, keyEncipherment } = x509.KeyUsageFlags;
export const REASONS = x509.X509CrlReason;

export async function certify(name, options = {}) {
  const { issuer, ca = false, pathLength, usage, critical, algorithm = P_256, hash = "SHA-256" } = options;
  const keys = options.keys ?? (await webcrypto.subtle.generateKey(algorithm, true, ["sign", "verify"]));
  const made = await x509.X509CertificateGenerator.create({
    subject: `CN=${name}`,
    issuer: `CN=${issuer?.name ?? name}`,
    publicKey: keys.publicKey,
    signingKey: (issuer?.keys ?? keys).privateKey,
    signingAlgorithm: { ...algorithm, hash },
    notBefore: new Date(options.from ?? "2000-01-01"),
    notAfter: new Date(options.to ?? "2100-01-01"),
    extensions: [
      new x509.BasicConstraintsExtension(ca, pathLength, true),
      usage && new x509.KeyUsagesExtension(usage, true),
      critical && new x509.Extension(critical, true, Uint8Array.of(5, 0)),
    ].filter(Boolean),
  });
  const pem = `${made.toString("pem")}\n`;
  const privateKey = KeyObject.from(keys.privateKey);
  const keyPem = privateKey.export({ type: "pkcs8", format: "pem" });
  return { name, keys, pem, keyPem, privateKey, certificate: new X509Certificate(pem), chain: [] };
}

/** A revocation list, as DER. */
export async function crlOf(
  issuer,
  revoked,
  { date = "2001-01-01", reason, nextUpdate = "2100-01-01" } = {},
) {
  const crl = await x509.X509CrlGenerator.create({
    issuer: `CN=${issuer.name}`,
    signingKey: issuer.keys.privateKey,
    signingAlgorithm: { ...P_256, hash: "SHA-256" },
    thisUpdate: new Date("2001-01-01"),
    nextUpdate: new Date(nextUpdate),
    entries: revoked.map(({ certificate }) => ({
      serialNumber: certificate.serialNumber,
      revocationDate: new Date(date),
      reason,
    })),
  });
  return Buffer.from(crl.rawData);
}
