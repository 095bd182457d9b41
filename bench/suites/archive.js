// Peak memory of `tocsin check` on a large archive of each kind. ARCHIVE_MB=1000 gives the full size.
import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const CLI = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const MEGABYTES = Number(process.env.ARCHIVE_MB ?? 100);
const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

const record = (xml) => JSON.stringify({ originalMessage: xml });
const KINDS = {
  JSON: { open: '{"metadata":{},"IpawsArchivedAlerts":[', item: record, between: ",", close: "]}" },
  "JSON Lines": { open: "", item: record, between: "\n", close: "\n" },
  "XML wrapper": {
    open: '<ns1:alerts xmlns:ns1="http://gov.fema.ipaws.services/feed">',
    item: (xml) => xml.replace(/^\s*<\?xml[^>]*>/, ""),
    between: "",
    close: "</ns1:alerts>",
  },
};

function writeArchive(path, { open, item, between, close }, alerts) {
  const items = alerts.map(item);
  const file = openSync(path, "w");
  let bytes = writeSync(file, open);
  let count = 0;
  for (; bytes < MEGABYTES * 1e6; count++) {
    bytes += writeSync(file, (count > 0 ? between : "") + items[count % items.length]);
  }
  writeSync(file, close);
  closeSync(file);
  return count;
}

export default function archive({ alerts }) {
  const folder = mkdtempSync(join(tmpdir(), "tocsin-bench-"));
  const path = join(folder, "archive");
  try {
    for (const [name, kind] of Object.entries(KINDS)) {
      const count = writeArchive(path, kind, alerts);
      const start = performance.now();
      const { status, stderr } = spawnSync(
        process.execPath,
        ["--import", REPORT_PEAK, CLI, "check", path, "--format", "json"],
        { stdio: ["ignore", "ignore", "pipe"], encoding: "utf8" },
      );
      const seconds = (performance.now() - start) / 1000;
      if (status !== 0 && status !== 1) throw new Error(`tocsin check failed: ${stderr}`);
      const peak = (Number(/^peak (\d+)/m.exec(stderr)[1]) * 1024) / 1e6;
      console.log(
        `check ${name}, ${MEGABYTES} MB, ${count} alerts: ${seconds.toFixed(1)} s; peak memory ${peak.toFixed(0)} MB (goal: under 250)`,
      );
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
