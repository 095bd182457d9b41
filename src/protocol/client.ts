import { readMessage } from "../cap/read.ts";
import { messageOf, TocsinError } from "../errors.ts";
import type { Keystore } from "../security/keystore.ts";
import { sign } from "../security/sign.ts";
import { parseXml } from "../xml/parse.ts";
import { embed, type Content } from "../xml/write.ts";
import { readResponseList, writeRequestList, type Item } from "./lists.ts";
import { SERVICE, SERVICE_PATH, type Operation } from "./names.ts";
import type { Receipt } from "./receipt.ts";
import { writeRequest } from "./requests.ts";
import { readReceipt, readResponse, type SoapResponse } from "./responses.ts";

export interface IpawsClientOptions {
  /** The server, or its SOAP endpoint in full. There is no default. */
  url: string | URL;
  keystore: Keystore;
  /** By default, the number in the certificate's common name. */
  cogId?: number | undefined;
  /** Free text for the server's log. */
  user?: string | undefined;
  /** Milliseconds for each call; 30 seconds by default. */
  timeout?: number | undefined;
}

/** A client of IPAWS-OPEN's SOAP service, whether Tocsin's or FEMA's. */
export class IpawsClient {
  readonly #url: URL;
  readonly #options: IpawsClientOptions;

  constructor(options: IpawsClientOptions) {
    const url = URL.parse(String(options.url));
    if (url?.protocol !== "http:" && url?.protocol !== "https:") {
      throw new TocsinError("invalid-url", `"${String(options.url)}" is not an http or https URL`);
    }
    if (url.pathname === "/") url.pathname = SERVICE_PATH;
    this.#url = url;
    this.#options = options;
  }

  /** Signs an alert with the client's key, unless `sign` is false, and posts it. A refusal is a receipt, not an error. */
  async postCap(alert: string | Uint8Array, options: { sign?: boolean } = {}): Promise<Receipt> {
    // A signature would cover a stylesheet instruction before the root, which cannot travel in an envelope.
    const { root, source } = readMessage(alert).document;
    const xml = source.slice(root.start, root.end);
    const signed = options.sign === false ? xml : sign(xml, this.#options.keystore);
    return readReceipt(await this.#call("postCAP", embed(signed)));
  }

  /** What the server says of itself. A Tocsin gives `name`, `version`, `mode` and `edition`. */
  async getServerInfo(): Promise<Record<string, string>> {
    const items = await this.#request("getServerInfo");
    return Object.fromEntries(items.map(({ name = "", value = "" }) => [name, value]));
  }

  async #request(operation: string): Promise<Item[]> {
    return readResponseList(
      (await this.#call("getRequest", writeRequestList({ operation, parameters: [] }))).result,
    );
  }

  async #call(operation: Operation, content: Content): Promise<SoapResponse> {
    const { keystore, user = "tocsin", cogId } = this.#options;
    const logon = {
      user,
      cogId: cogId?.toString() ?? /CN=IPAWSOPEN_?(\d+)/.exec(keystore.certificate.subject)?.[1],
    };
    const { status, body } = await this.#exchange(
      operation,
      writeRequest(operation, content, logon, keystore),
    );
    let root;
    try {
      root = parseXml(body).root;
    } catch (cause) {
      throw new TocsinError(
        "unexpected-response",
        `${this.#url.href} answered HTTP ${status} with no SOAP message`,
        { cause },
      );
    }
    return readResponse(operation, root);
  }

  async #exchange(operation: Operation, body: string): Promise<{ status: number; body: Uint8Array }> {
    const { timeout = 30_000 } = this.#options;
    const headers = { "content-type": "text/xml; charset=utf-8", soapaction: `"${SERVICE}${operation}"` };
    const signal = AbortSignal.timeout(timeout);
    try {
      // A signed call is never passed on to another address.
      const response = await fetch(this.#url, { method: "POST", headers, body, signal, redirect: "manual" });
      return { status: response.status, body: new Uint8Array(await response.arrayBuffer()) };
    } catch (cause) {
      if (signal.aborted)
        throw new TocsinError("timeout", `${this.#url.origin} did not answer within ${timeout} ms`, {
          cause,
        });
      const reason = messageOf(cause instanceof Error && cause.cause ? cause.cause : cause);
      throw new TocsinError("unreachable", `cannot reach ${this.#url.origin}: ${reason}`, { cause });
    }
  }
}
