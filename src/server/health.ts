import type { FastifyInstance } from "fastify";
import { latestId } from "../store/alerts.ts";
import type { Context } from "./context.ts";

export async function healthRoutes(app: FastifyInstance, { hub: { store } }: Context): Promise<void> {
  app.get("/healthz", () => ({ status: "ok" }));

  app.get("/readyz", async () => {
    await latestId(store.db);
    return { status: "ready", mode: store.mode };
  });
}
