import Fastify, { LogController, type FastifyBaseLogger, type FastifyInstance } from "fastify";
import { MODE_HEADER } from "../protocol/names.ts";
import { apiRoutes } from "./api/index.ts";
import { consoleApiRoutes } from "./console-api/index.ts";
import { consoleRoutes } from "./console.ts";
import type { Context } from "./context.ts";
import { femaFeedRoutes } from "./feeds/fema.ts";
import { publicFeedRoutes } from "./feeds/public.ts";
import { healthRoutes } from "./health.ts";
import { answerErrors } from "./problems.ts";
import { soapRoutes } from "./soap.ts";

const ROUTES = [
  soapRoutes,
  femaFeedRoutes,
  publicFeedRoutes,
  apiRoutes,
  healthRoutes,
  consoleApiRoutes,
  consoleRoutes,
];

export function buildApp(context: Context, logger: FastifyBaseLogger): FastifyInstance {
  const app = Fastify({
    loggerInstance: logger,
    // Polls would drown the log, and their URLs may hold a PIN.
    logController: new LogController({ disableRequestLogging: true }),
    routerOptions: { ignoreTrailingSlash: true },
    // A misspelt filter must be refused: dropped, it would widen the search.
    ajv: { customOptions: { removeAdditional: false } },
  });
  // A live hub that polls this one must be able to tell practice from the real thing.
  app.addHook("onRequest", (_request, reply, done) => {
    reply.header(MODE_HEADER, context.hub.store.mode);
    done();
  });
  answerErrors(app);
  for (const routes of ROUTES) void app.register(routes, context);
  return app;
}
