import type { FastifyRequest } from "fastify";
import { ANONYMOUS, type Viewer } from "../aggregator/access.ts";
import type { Hub } from "../aggregator/hub.ts";
import { bearerOf } from "../aggregator/tokens.ts";
import { HttpError } from "./problems.ts";

/**
 * Who is asking. A bad token is refused, never taken for none: a short list would pass for the whole.
 * An open stream asks again from time to time, so this must change nothing.
 */
export async function viewerOf(hub: Hub, { headers }: FastifyRequest): Promise<Viewer> {
  const { authorization = "" } = headers;
  // Basic credentials are meant for a proxy in front of the hub.
  if (authorization === "" || /^basic /i.test(authorization)) return ANONYMOUS;
  const token = /^bearer +(\S+)$/i.exec(authorization)?.[1];
  const cog = token && (await bearerOf(hub, token));
  if (cog) return { kind: "token", cog };
  throw new HttpError(
    401,
    "invalid-token",
    "The bearer token is unknown or revoked, or its COG is disabled.",
  );
}

/** Requests that have the same credentials have the same viewer. */
export function credentialsOf({ headers }: FastifyRequest): string {
  return `${headers.authorization}\n${headers.cookie}`;
}
