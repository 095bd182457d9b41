import * as soap from "soap";

export const PATH = "/IPAWS_CAPService/IPAWS";
const SERVICE = "http://gov.fema.ipaws.services/IPAWS_CAPService/";
const SHA256 = {
  signatureAlgorithm: "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256",
  digestAlgorithm: "http://www.w3.org/2001/04/xmlenc#sha256",
};

/** npm soap as a COG. Whatever address the WSDL names, it calls the hub. */
export async function soapClient(
  hub,
  { keystore, id },
  { algorithms = SHA256, wsdl = `${hub.url}${PATH}?wsdl` } = {},
) {
  const client = await soap.createClientAsync(wsdl, { disableCache: true, endpoint: hub.url + PATH });
  const key = keystore.privateKey.export({ type: "pkcs8", format: "pem" });
  client.setSecurity(new soap.WSSecurityCert(key, keystore.certificate.toString(), "", algorithms));
  client.addSoapHeader(
    `<CAPHeaderTypeDef xmlns="${SERVICE}"><logonUser>test</logonUser><logonCogId>${id}</logonCogId></CAPHeaderTypeDef>`,
  );
  return client;
}
