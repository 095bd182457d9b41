import type { AddressInfo } from "node:net";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { pino } from "pino";
import { DELIVERING } from "../aggregator/delivery/courier.ts";
import { setUpDemo } from "../aggregator/demo.ts";
import type { Hub } from "../aggregator/hub.ts";
import { POLLING } from "../aggregator/sources/poller.ts";
import { Worker } from "../aggregator/worker.ts";
import type { Edition } from "../cap/editions.ts";
import { messageOf, TocsinError } from "../errors.ts";
import { loadPlaces } from "../geo/index.ts";
import { openStore, type StoreOptions } from "../store/store.ts";
import { buildApp } from "./app.ts";
import { tilesOf } from "./tiles.ts";

export interface ServerOptions extends StoreOptions {
  /** 127.0.0.1 by default. */
  host?: string | undefined;
  /** Any free port by default. */
  port?: number | undefined;
  edition?: Edition | undefined;
  /** Adds a COG for the whole nation, and example alerts. For a sandbox only. */
  demo?: boolean | undefined;
  /** The address that feeds link to. By default, the one that each client used. */
  baseUrl?: string | undefined;
  /** Makes the EAS feeds private. */
  easPin?: string | undefined;
  /** A URL template, with `{z}`, `{x}` and `{y}`, for a street map in the console. */
  tiles?: string | undefined;
  tilesAttribution?: string | undefined;
  /** Whether a second person must approve what is sent from the console. Required by default on a live store. */
  approval?: "required" | "optional" | undefined;
  allowSha1?: boolean | undefined;
  /** The time in milliseconds, for tests that move the clock. */
  now?: (() => number) | undefined;
  /** Where log lines go, as JSON. Nowhere by default. */
  log?: { write(line: string): unknown } | undefined;
}

export interface Running {
  readonly url: string;
  readonly hub: Hub;
  readonly close: () => Promise<void>;
}

export async function startServer(options: ServerOptions): Promise<Running> {
  const { edition = "current", allowSha1 = false, now = Date.now, easPin, log } = options;
  const tiles = tilesOf(options.tiles, options.tilesAttribution);
  const places = await loadPlaces();
  const store = await openStore(options);
  const hub: Hub = { store, places, edition, allowSha1, now };

  const baseUrl = (request: FastifyRequest): string =>
    options.baseUrl?.replace(/\/$/, "") ?? originOf(request) ?? app.listeningOrigin;
  const approvalRequired = options.approval ? options.approval !== "optional" : store.mode === "live";
  const app = buildApp(
    { hub, approvalRequired, baseUrl, easPin, tiles },
    log ? pino({}, log) : pino({ enabled: false }),
  );
  const workers = [DELIVERING, POLLING].map((duty) => new Worker(hub, duty, app.log));
  const close = async (): Promise<void> => {
    await app.close();
    await Promise.all(workers.map((worker) => worker.close()));
    await store.close();
  };
  try {
    if (options.demo) await setUpDemo(hub);
    return { url: await listen(app, options), hub, close };
  } catch (error) {
    await close();
    throw error;
  }
}

function originOf({ protocol, host }: FastifyRequest): string | undefined {
  return /^[\w.:[\]-]+$/.test(host) ? `${protocol}://${host}` : undefined;
}

const LISTEN_FAILURES: Readonly<Record<string, string>> = {
  EADDRINUSE: "the port is in use. Stop what is using it, or choose another with --port",
  EACCES: "that port needs more privileges",
  EADDRNOTAVAIL: "this machine has no such address",
  ENOTFOUND: "no such host",
};

async function listen(
  app: FastifyInstance,
  { host = "127.0.0.1", port = 0 }: ServerOptions,
): Promise<string> {
  await app.ready();
  try {
    await app.listen({ host, port });
  } catch (cause) {
    const reason = LISTEN_FAILURES[(cause as NodeJS.ErrnoException).code ?? ""] ?? messageOf(cause);
    throw new TocsinError("cannot-listen", `cannot listen on ${host}:${port}: ${reason}`, { cause });
  }
  return `http://${host.includes(":") ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`;
}
