export { IpawsClient, type IpawsClientOptions, type MessagePage, type RetrievedMessage } from "./client.ts";
export { pollFeed, type Poll, type PollCursor, type PolledAlert, type PollOptions } from "./poll.ts";
export type { CogProfile, NwemArea } from "./profile.ts";
export type { Filter, MessageEntry, MessageQuery } from "./queries.ts";
export type { Receipt, Status } from "./receipt.ts";
