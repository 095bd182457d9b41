import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { Option } from "commander";
import { fileError } from "./files.ts";

/** Where `tocsin serve` listens and keeps its data unless told otherwise, and so where clients look. */
export const DEFAULT_HOST = "127.0.0.1";
export const DEFAULT_PORT = 8470;
export const DEFAULT_DATA = "tocsin-data";

export function dataOption(): Option {
  return new Option("--data <folder>", "where the store and issued keys are kept")
    .env("TOCSIN_DATA")
    .default(DEFAULT_DATA);
}

export function keyPath(data: string, cogId: number): string {
  return join(data, "keys", `${cogId}.pem`);
}

/** Readable by its owner alone. */
export async function writePrivately(path: string, content: string): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true, mode: 0o700 });
    await writeFile(path, content, { mode: 0o600 });
  } catch (error) {
    throw fileError("write", path, error);
  }
}
