import { cpSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { CLI, ROOT, run, scratch } from "../support/programs.ts";

test.each(["README.md", "docs/check.md"])("the transcript in %s is what the commands print", async (page) => {
  const [, block] = /^```console\n([^]*?)^```/m.exec(readFileSync(join(ROOT, page), "utf8"));
  const script = Array.from(block.matchAll(/^\$ (?:npx )?(.*)/gm), ([, command]) => command).join("\n");
  const cwd = dirname(scratch());
  cpSync(join(ROOT, "examples"), join(cwd, "examples"), { recursive: true });

  const { stdout } = await run("sh", ["-c", `tocsin() { "$NODE" "$CLI" "$@"; }\n${script}`], {
    cwd,
    env: { NODE: process.execPath, CLI },
  });
  // A line of three dots stands for what the page leaves out.
  for (const passage of block.replace(/^\$ .*\n/gm, "").split(/^ *\.\.\.\n/m)) {
    expect(stdout).toContain(passage);
  }
});
