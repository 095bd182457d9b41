import { spawnSync } from "node:child_process";
import { chromium } from "playwright-core";

/** Starts the Chromium on PATH, kept off the network. Guard with `test.skipIf(missing("chromium"))`. */
export function launchChromium() {
  const executablePath = spawnSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).stdout.trim();
  return chromium.launch({
    executablePath,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}
