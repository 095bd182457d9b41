import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { readMessage, type Message } from "../cap/read.ts";
import { messageOf, TocsinError } from "../errors.ts";
import { XmlError } from "../xml/error.ts";
import { readBytes } from "./files.ts";
import { EXIT, exitWith, note } from "./output.ts";

/** One alert, or the reason why a file holds none. */
export type Input =
  | { readonly file: string; readonly message: Message; readonly error?: undefined }
  | { readonly file: string; readonly message?: undefined; readonly error: XmlError };

/** Every alert under the given paths. A path that cannot be opened is noted, sets exit code 2 and is passed over. */
export async function* readInputs(paths: readonly string[]): AsyncGenerator<Input> {
  for (const path of paths) {
    for (const file of await filesUnder(path)) {
      try {
        yield { file, message: readMessage(await readBytes(file)) };
      } catch (error) {
        if (error instanceof XmlError) {
          yield { file, error };
        } else {
          note(`tocsin: ${messageOf(error)}`);
          exitWith(EXIT.misuse);
        }
      }
    }
  }
}

/** The one alert in a file, for commands that work on exactly one. */
export async function readOne(file: string): Promise<Message> {
  const bytes = await readBytes(file);
  try {
    return readMessage(bytes);
  } catch (error) {
    throw error instanceof XmlError ? new TocsinError(error.code, `${file}: ${error.message}`) : error;
  }
}

async function filesUnder(path: string): Promise<string[]> {
  if (!(await stat(path).catch(() => undefined))?.isDirectory()) return [path];
  const names = await readdir(path, { recursive: true });
  return names
    .filter((name) => /\.(xml|cap)$/i.test(name))
    .sort()
    .map((name) => join(path, name));
}
