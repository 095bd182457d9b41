import type { Command } from "commander";

interface Entry {
  readonly name: string;
  readonly summary: string;
  readonly load: () => Promise<{ define(command: Command): void }>;
}

/** In the order that `tocsin --help` lists them. */
export const COMMANDS: readonly Entry[] = [
  // Reading and checking
  {
    name: "check",
    summary: "Check alerts, and say which channels they qualify for",
    load: () => import("./check.ts"),
  },
  { name: "explain", summary: "Explain a rule, or list them all", load: () => import("./explain.ts") },

  // Channels
  {
    name: "render",
    summary: "Render an alert as a channel would carry it",
    load: () => import("./render.ts"),
  },

  // Writing
  { name: "compose", summary: "Write an alert from a short description", load: () => import("./compose.ts") },
  { name: "update", summary: "Write an Update of an alert", load: () => import("./update.ts") },
  { name: "cancel", summary: "Write a Cancel of an alert", load: () => import("./cancel.ts") },
  {
    name: "reply",
    summary: "Write an Ack or Error that answers a message",
    load: () => import("./reply.ts"),
  },
  {
    name: "convert",
    summary: "Convert between XML, JSON, GeoJSON and CAP versions",
    load: () => import("./convert.ts"),
  },
  {
    name: "resource",
    summary: "Embed a file in an alert, or extract those it embeds",
    load: () => import("./resource.ts"),
  },

  // Signatures and encryption
  { name: "sign", summary: "Sign an alert", load: () => import("./sign.ts") },
  { name: "verify", summary: "Verify the signatures of alerts", load: () => import("./verify.ts") },
  { name: "encrypt", summary: "Encrypt an alert for one recipient", load: () => import("./encrypt.ts") },
  { name: "decrypt", summary: "Decrypt an alert", load: () => import("./decrypt.ts") },

  // Clients
  { name: "post", summary: "Sign an alert and post it to a hub", load: () => import("./post.ts") },
  {
    name: "replay",
    summary: "Post old alerts to a sandbox as if they were new",
    load: () => import("./replay.ts"),
  },
  {
    name: "query",
    summary: "Ask a hub for messages, receipts and permissions",
    load: () => import("./query.ts"),
  },

  // Serving
  { name: "serve", summary: "Run the aggregator", load: () => import("./serve.ts") },

  // Administration
  { name: "cog", summary: "Manage the authorities that may post", load: () => import("./cog.ts") },
  { name: "user", summary: "Manage who may log in to the console", load: () => import("./user.ts") },
  { name: "token", summary: "Manage bearer tokens for the REST API", load: () => import("./token.ts") },
  { name: "target", summary: "Manage where alerts are delivered", load: () => import("./target.ts") },
  { name: "source", summary: "Manage the feeds that are polled", load: () => import("./source.ts") },
  { name: "import", summary: "Load files and archives into the store", load: () => import("./import.ts") },
  {
    name: "backup",
    summary: "Copy the store to a file, even while serving",
    load: () => import("./backup.ts"),
  },
  {
    name: "restore",
    summary: "Fill an empty store from a backup, or move to PostgreSQL",
    load: () => import("./restore.ts"),
  },
];
