import { readFileSync } from "node:fs";

const MIB = 2 ** 20;
const EXAMPLE = readFileSync(new URL("../../examples/alerts/evacuation.xml", import.meta.url), "utf8");

const within = (text) => EXAMPLE.replace("</description>", () => `${text}</description>`);
const entities = Array.from({ length: 12 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`);
const doctype = `<!DOCTYPE alert [<!ENTITY e0 "x">${entities.join("")}]>`;

/** An alert over each limit, with the rule that refuses it. Read whole, none would fit in `HEAP_CAP`. */
export const OVERSIZED = {
  size: [within("<a/>".repeat(3 * MIB)), "xml/size"],
  nodes: [within("<a/>".repeat(2 * MIB - 2000)), "xml/size"],
  depth: [within("<a>".repeat(2 * MIB)), "xml/depth"],
  doctype: [within("&e12;").replace("<alert", `${doctype}<alert`), "xml/doctype"],
};

export const HEAP_CAP = "--max-old-space-size=192";
