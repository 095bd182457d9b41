import type { Hub } from "../aggregator/hub.ts";
import { TocsinError } from "../errors.ts";
import { writeResponseList, type Item, type RequestList } from "../protocol/lists.ts";
import type { Operation } from "../protocol/names.ts";
import { writeResponse } from "../protocol/responses.ts";
import type { Cog } from "../store/cogs.ts";
import { VERSION } from "../version.ts";

type Answer = (hub: Hub, cog: Cog, request: RequestList) => Item[] | Promise<Item[]>;

const ANSWERS: Readonly<Record<string, Answer>> = {
  getAck: () => [{ name: "ACK", value: "PONG" }],
  getServerInfo: ({ store, edition }) =>
    Object.entries({ name: "Tocsin", version: VERSION, mode: store.mode, edition }).map(([name, value]) => ({
      name,
      value,
    })),
};

export async function answerRequest(
  hub: Hub,
  cog: Cog,
  operation: Operation,
  request: RequestList,
): Promise<string> {
  // Clients differ in case: getAck and getACK, getCOG and getCog.
  const found = Object.entries(ANSWERS).find(
    ([name]) => name.toLowerCase() === request.operation.toLowerCase(),
  );
  if (!found || operation !== "getRequest") {
    const known = Object.keys(ANSWERS).join(", ");
    throw new TocsinError(
      "unknown-operation",
      `${operation} has no requestOperation "${request.operation}". getRequest has ${known}.`,
    );
  }
  const [name, answer] = found;
  return writeResponse(operation, writeResponseList(await answer(hub, cog, request), name));
}
