import type { FastifyInstance } from "fastify";
import { findDocument, findRecord } from "../../store/alerts.ts";
import type { Context } from "../context.ts";
import { HttpError } from "../problems.ts";

export async function alertRoutes(app: FastifyInstance, { hub: { store } }: Context): Promise<void> {
  app.get<{ Params: { id: string } }>("/api/v1/alerts/:id/xml", async (request, reply) => {
    const record = /^\d{1,15}$/.test(request.params.id)
      ? await findRecord(store.db, Number(request.params.id))
      : undefined;
    const document = record?.channels.includes("PUBLIC") && (await findDocument(store.db, record.id));
    if (!document) throw new HttpError(404, "not-found", "No public alert has that number.");
    // A browser would run a stylesheet that an alert names.
    return reply
      .type("application/xml")
      .header("content-security-policy", "default-src 'none'; sandbox")
      .send(Buffer.from(document.xml));
  });
}
