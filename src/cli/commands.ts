import type { Command } from "commander";

interface Entry {
  readonly name: string;
  readonly summary: string;
  readonly load: () => Promise<{ define(command: Command): void }>;
}

/** In the order that `tocsin --help` lists them. */
export const COMMANDS: readonly Entry[] = [
  // Reading and checking

  // Channels

  // Writing

  // Signatures and encryption

  // Clients

  // Serving

  // Administration
];
