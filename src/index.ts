export type { Alert, Area, CapVersion, Info, NamedValue, Resource } from "./cap/alert.ts";
export type { Channel } from "./cap/channel.ts";
export { parseAll } from "./cap/container.ts";
export type { Edition } from "./cap/editions.ts";
export type { Finding, Level, Report, Verdict } from "./cap/finding.ts";
export { parse } from "./cap/read.ts";
export { toXml } from "./cap/write.ts";
export { TocsinError } from "./errors.ts";
