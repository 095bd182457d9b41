import type { Command } from "commander";
import type { Requirement } from "../cap/rule.ts";
import { TocsinError } from "../errors.ts";
import { RULES, scopeOf } from "../rules/table.ts";
import { formatOption } from "./options.ts";
import { print, printJson } from "./output.ts";

export function define(command: Command): void {
  command
    .argument("[rule]", "a rule's id, or part of one such as wea/ or polygon (default: all)")
    .addOption(formatOption("text", "json"))
    .action((wanted: string | undefined, { format }: { format: "text" | "json" }) => {
      const rules = rulesMatching(wanted ?? "");
      for (const rule of rules) {
        const { id, level, summary, source } = rule;
        if (format === "json") printJson({ id, level, summary, source, appliesTo: scopeOf(rule) });
        else if (rules.length > 1) print(`${id.padEnd(30)} ${level.padEnd(8)} ${summary}`);
        else print(`${id} (${level})\n\n${summary}\n\nApplies to: ${scopeOf(rule)}\nSource:     ${source}`);
      }
    });
}

function rulesMatching(wanted: string): Requirement[] {
  const part = wanted.toLowerCase();
  const exact = RULES.get(part);
  const rules = exact ? [exact] : [...RULES.values()].filter(({ id }) => id.includes(part));
  if (rules.length > 0) return rules;
  throw new TocsinError("unknown-rule", `there is no rule "${wanted}"; tocsin explain lists them all.`);
}
