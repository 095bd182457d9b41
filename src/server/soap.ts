import type { FastifyError, FastifyInstance } from "fastify";
import { post, refuseUnreadable } from "../aggregator/post.ts";
import { whoSigned } from "../aggregator/questions.ts";
import { answerRequest } from "../aggregator/requests.ts";
import { MAX_ALERT_BYTES, readDocument, refuseIfTooLarge } from "../cap/read.ts";
import { TocsinError } from "../errors.ts";
import { readRequestList } from "../protocol/lists.ts";
import { SERVICE_PATH } from "../protocol/names.ts";
import type { Receipt } from "../protocol/receipt.ts";
import { onlyChild, readCall } from "../protocol/requests.ts";
import { writeFault, writeReceipt } from "../protocol/responses.ts";
import { writeWsdl } from "../protocol/wsdl.ts";
import type { Cog } from "../store/cogs.ts";
import { XmlError } from "../xml/error.ts";
import { lift } from "../xml/lift.ts";
import { parseXml } from "../xml/parse.ts";
import type { XmlDocument } from "../xml/tree.ts";
import type { Hub } from "../aggregator/hub.ts";
import type { Context } from "./context.ts";

const TEXT_XML = "text/xml; charset=utf-8";

/** Room for the envelope, its certificate and its signature. */
const ENVELOPE_BYTES = 64 * 1024;

/** FEMA's SOAP service. */
export async function soapRoutes(app: FastifyInstance, { hub, baseUrl }: Context): Promise<void> {
  // Clients label SOAP in many ways, and the bytes say how they are encoded.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", { parseAs: "buffer" }, (_request, body, done) => done(null, body));

  app.setErrorHandler((error: FastifyError, request, reply) => {
    const { status, fault } = faultFor(error);
    if (status === 503) request.log.error(error);
    else request.log.warn({ code: error.code }, error.message);
    return reply.code(status).type(TEXT_XML).send(fault);
  });

  app.get(SERVICE_PATH, (request, reply) =>
    reply.type(TEXT_XML).send(writeWsdl(baseUrl(request) + SERVICE_PATH)),
  );

  app.post<{ Body: Buffer | undefined }>(
    SERVICE_PATH,
    { bodyLimit: MAX_ALERT_BYTES + ENVELOPE_BYTES },
    async (request, reply) => {
      const envelope = parseXml(request.body ?? "");
      const [flaw] = envelope.flaws;
      if (flaw) throw new XmlError(flaw, envelope.source);

      const { cog, body } = await whoSigned(hub, envelope);
      const { operation, call } = readCall(body);
      if (operation !== "postCAP") {
        return reply.type(TEXT_XML).send(await answerRequest(hub, cog, operation, readRequestList(call)));
      }
      const receipt = await postLifted(hub, cog, lift(envelope, onlyChild(call)));
      const { id, identifier, channels } = receipt;
      request.log.info(
        { cog: cog.id, id, identifier, channels, codes: receipt.statuses.map(({ code }) => code) },
        "posted",
      );
      return reply.type(TEXT_XML).send(writeReceipt(operation, receipt));
    },
  );
}

async function postLifted(hub: Hub, cog: Cog, alert: XmlDocument): Promise<Receipt> {
  const xml = Buffer.from(alert.text);
  try {
    refuseIfTooLarge(xml);
    return await post(hub, cog, readDocument(alert), xml);
  } catch (error) {
    if (error instanceof XmlError) return refuseUnreadable(error);
    throw error;
  }
}

/** SOAP 1.1, section 6.2, gives a Fault HTTP 500, and clients look for one under no other status. */
function faultFor(error: FastifyError): { status: number; fault: string } {
  const { code, message, statusCode = 500 } = error;
  if (error instanceof TocsinError) return { status: 500, fault: writeFault("Client", code, message) };
  if (statusCode === 413) {
    return {
      status: 413,
      fault: writeFault("Client", "xml/size", `An alert may take ${MAX_ALERT_BYTES / 2 ** 20} MiB at most.`),
    };
  }
  if (statusCode < 500)
    return {
      status: statusCode,
      fault: writeFault(statusCode === 429 ? "Server" : "Client", "bad-request", message),
    };
  const advice = "The hub could not complete the call. Send it again: an alert is never sent out twice.";
  return { status: 503, fault: writeFault("Server", "unavailable", advice) };
}
