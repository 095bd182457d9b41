// How soon `tocsin check` refuses an alert that is over a limit, in a small heap.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { HEAP_CAP, OVERSIZED } from "../../test/support/oversized.js";

const CLI = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const REPORT =
  'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';

export default function limits({ alerts }) {
  for (const [name, [input, rule]] of Object.entries({ "no limit": [alerts[0], ""], ...OVERSIZED })) {
    const args = [HEAP_CAP, "--import", REPORT, CLI, "check", "-", "--format", "json"];
    const { stdout, stderr } = spawnSync(process.execPath, args, { input, encoding: "utf8" });
    if (!stdout.includes(rule)) throw new Error(`${name} was not refused by ${rule}: ${stderr}`);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split("\n").at(-1));
    const milliseconds = Math.round((userCPUTime + systemCPUTime) / 1000);
    console.log(`check, over ${name}: ${milliseconds} ms of CPU; peak ${Math.round(maxRSS / 1024)} MiB`);
  }
}
