// Makes a checkout ready to run, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const installed = modified("node_modules/.package-lock.json") >= modified("package-lock.json");

// `npm ci` builds too, through the `prepare` script.
const command = installed ? "npm run --silent build" : "npm ci --include=dev --no-audit --no-fund";
process.exitCode = spawnSync(command, { shell: true, stdio: "inherit" }).status ?? 1;
