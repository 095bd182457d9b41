/** `tocsin/cap`: the parts of CAP that few programs need, kept apart so that the main entry stays small. */
export { toVersion, type Loss } from "./cap/convert.ts";
export { extractResource } from "./cap/extract.ts";
export { embedResource } from "./cap/resources.ts";
export { reply, type Reply } from "./compose/reply.ts";
