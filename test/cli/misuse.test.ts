import { expect, test } from "vitest";
import { EVACUATION } from "../support/alerts.ts";
import { keyFor, startHub } from "../support/hub.ts";
import { scratch, tocsin } from "../support/programs.ts";

// It declares UTF-8, so its accented letters are bytes that the encoding lacks.
const garbled = scratch("garbled.xml", Buffer.from(EVACUATION, "latin1"));
const key = scratch("key.pem", (await keyFor(120001)).pem);
const during = ["--at", "2026-05-04T16:00:00-05:00"];
const complaint = /garbled\.xml: Line \d+, column \d+: Byte 0xF3 is not UTF-8/;

test.each([
  ["update", ["--changes", scratch("changes.yaml", "duration: 3h"), ...during]],
  ["cancel", during],
  ["post", ["--key", key]],
  ["sign", ["--key", key]],
  ["encrypt", ["--cert", key]],
  ["decrypt", ["--key", key]],
  ["resource extract", ["--out", scratch()]],
  ["resource embed", [scratch("map.png", "abc")]],
])("%s refuses garbled text, and names the file", async (command, rest) => {
  expect(await tocsin([...command.split(" "), garbled, ...rest])).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(complaint),
  });
});

test("replay passes over a garbled alert, and posts the rest", async () => {
  const hub = await startHub();
  await hub.cog(120001, { areas: ["000000"] });
  const files = [garbled, "examples/alerts/shelter.xml"];
  const { status, stderr } = await tocsin(["replay", ...files, "--url", hub.url, "--key", key]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(complaint)]);
  expect(await hub.recent("public")).toHaveLength(1);
});

test.each([
  [["render", "alert.xml"], "Name the form before the file: eas, audio"],
  [["query", "stauts", "1"], "unknown command 'stauts'. The queries are list, get, status"],
])("%j is told which subcommands there are", async (args, words) => {
  expect(await tocsin(args)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(words) });
});
