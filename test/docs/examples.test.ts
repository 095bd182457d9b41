import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, run, scratch } from "../support/programs.ts";

const markdownIn = (folder, recursive) =>
  readdirSync(join(ROOT, folder), { recursive })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name));

const examples = [...markdownIn(".", false), ...markdownIn("docs", true)].flatMap((page) => {
  const text = readFileSync(join(ROOT, page), "utf8");
  return Array.from(text.matchAll(/^ *```(?:js|javascript)\r?\n([^]*?)^ *```/gm), ({ 1: code, index }) => ({
    place: `${page}:${text.slice(0, index).split("\n").length}`,
    code,
  }));
});

test("the docs have examples", () => {
  expect(examples.length).toBeGreaterThan(0);
});

// Each runs as in a user's project: the package installed, and a copy of examples/ in the current folder.
test.each(examples)("the example at $place runs", async ({ code }) => {
  const program = scratch("example.mjs");
  const cwd = dirname(program);
  writeFileSync(program, code);
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/tocsin"), "junction");
  cpSync(join(ROOT, "examples"), join(cwd, "examples"), { recursive: true });

  const { status, stderr } = await run(process.execPath, [program], { cwd });
  expect(status, stderr).toBe(0);
});
