import { once } from "node:events";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { InvalidArgumentError, Option, type Command } from "commander";
import { addDemoUsers, DEMO_USERS } from "../aggregator/accounts/demo.ts";
import { authorityOf, keystoreOf } from "../aggregator/cogs.ts";
import { DEMO_COG } from "../aggregator/hub.ts";
import { FEEDS_PATH, SERVICE_PATH } from "../protocol/names.ts";
import { startServer, type Running, type ServerOptions } from "../server/server.ts";
import { DEFAULT_DATA, DEFAULT_HOST, DEFAULT_PORT, keyPath, writePrivately } from "./data-folder.ts";
import { editionOption } from "./options.ts";
import { note } from "./output.ts";
import { addStoreOptions, announceIfNew, type StoreFlags } from "./store.ts";

type Flags = StoreFlags & ServerOptions;

export function define(command: Command): void {
  addStoreOptions(command)
    .addOption(
      new Option("--host <host>", "the address to listen on").env("TOCSIN_HOST").default(DEFAULT_HOST),
    )
    .addOption(
      new Option("--port <port>", "the port to listen on; 0 for any")
        .env("TOCSIN_PORT")
        .argParser(parsePort)
        .default(DEFAULT_PORT),
    )
    .addOption(editionOption().env("TOCSIN_EDITION"))
    .addOption(
      new Option("--base-url <url>", "the public address, for links in feeds").env("TOCSIN_BASE_URL"),
    )
    .addOption(new Option("--eas-pin <pin>", "make the EAS feeds private").env("TOCSIN_EAS_PIN"))
    .addOption(
      new Option("--tiles <url>", "a street map for the console, with {z}, {x} and {y}").env("TOCSIN_TILES"),
    )
    .addOption(
      new Option("--tiles-attribution <text>", "the credit that the street map asks for").env(
        "TOCSIN_TILES_ATTRIBUTION",
      ),
    )
    .addOption(
      new Option("--approval <rule>", "of console alerts by a second person (default: required if live)")
        .choices(["required", "optional"])
        .env("TOCSIN_APPROVAL"),
    )
    .option("--allow-sha1", "accept signatures that use SHA-1")
    .option("--demo", "add a COG for the whole nation and example alerts (sandbox only)")
    .action(serve);
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError("A port is a number up to 65535.");
  return Number(text);
}

async function serve(flags: Flags): Promise<void> {
  const server = await startServer({ ...flags, log: process.stderr });
  try {
    const stopped = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
    announceIfNew(server.hub.store);
    if (flags.demo) await writeDemoKeys(server, flags.data);
    const logins = flags.demo ? await demoLogins(server, flags.data) : undefined;
    greet(server, flags);
    if (logins) note(logins);
    await stopped;
  } finally {
    await server.close();
  }
}

async function writeDemoKeys({ hub }: Running, data: string): Promise<void> {
  const { privateKey, certificate } = await keystoreOf(hub, DEMO_COG);
  await writePrivately(
    keyPath(data, DEMO_COG),
    privateKey.export({ type: "pkcs8", format: "pem" }).toString() + certificate.toString(),
  );
  await writePrivately(join(data, "authority.pem"), (await authorityOf(hub)).certificate.toString());
}

async function demoLogins({ hub }: Running, data: string): Promise<string> {
  const passwords = await addDemoUsers(hub);
  const lines = DEMO_USERS.map((name) => `  ${name.padEnd(14)} ${passwords.get(name) ?? "(as before)"}`);
  const elsewhere = data === DEFAULT_DATA ? "" : ` --data ${data}`;
  return `Log in to the console with one of these names and passwords, and approve as the other:

${lines.join("\n")}

A password is shown once. For a new one: npx tocsin user set ${DEMO_USERS[0]} --generate-password${elsewhere}
`;
}

function greet({ url, hub }: Running, { demo, data }: Flags): void {
  note(`
Tocsin is serving a ${hub.store.mode} store, by the ${hub.edition} edition's rules.

  Console        ${url}/
  SOAP service   ${url}${SERVICE_PATH}?wsdl
  EAS feed       ${url}${FEEDS_PATH}/feed
  Public feeds   ${url}/feeds/public.atom (or .rss, .geojson)
`);
  if (!demo) return;
  const elsewhere = [
    url === `http://${DEFAULT_HOST}:${DEFAULT_PORT}` ? "" : ` --url ${url}`,
    data === DEFAULT_DATA ? "" : ` --data ${data}`,
  ];
  note(`The demo COG is ${DEMO_COG}, and its key is in ${keyPath(data, DEMO_COG)}. In another terminal, try:

  npx tocsin replay ${examplePath()}${elsewhere.join("")}
`);
}

function examplePath(): string {
  return relative(".", fileURLToPath(new URL("../../examples/alerts/evacuation.xml", import.meta.url)));
}
