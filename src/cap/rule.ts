import { positionAt } from "../xml/position.ts";
import { childrenNamed, type XmlElement } from "../xml/tree.ts";
import type { Alert, Part } from "./alert.ts";
import type { Edition } from "./editions.ts";
import type { Finding, Level } from "./finding.ts";
import { elementOf, type Message } from "./read.ts";

/** What is being judged, and on what terms. */
export interface Subject {
  readonly alert: Alert;
  readonly message: Message;
  readonly edition: Edition;
  /** The instant of judgement, in milliseconds. `undefined` when none was given and `sent` cannot be read. */
  readonly at: number | undefined;
}

/** A part of the model, one of its fields (`[area, "polygon", 1]`), or an element of the tree. */
export type Where = Part | readonly [part: Part, field: string, index?: number] | XmlElement;

/** `offset` points into the source, for a place finer than the start of the element. */
export type Reporter = (where: Where, message: string, fix: string, offset?: number) => void;

export interface Rule<Judged extends Subject = Subject> {
  /** Permanent, because people put it in scripts and config files. */
  readonly id: string;
  readonly level: Level;
  /** The document and clause that it comes from. */
  readonly source: string;
  /** The requirement in a sentence or two, for `tocsin explain` and the rule reference. */
  readonly summary: string;
  /** The one edition that has this rule. Both have it when this is absent. */
  readonly edition?: Edition;
  check(subject: Judged, report: Reporter): void;
}

export function runRules<Judged extends Subject>(rules: readonly Rule<Judged>[], subject: Judged): Finding[] {
  const findings: Finding[] = [];
  let running: Rule<Judged>;
  const report: Reporter = (where, message, fix, offset) => {
    const { id, level, source } = running;
    const element = locate(subject.message, where);
    const { document } = subject.message;
    const { line, column } = positionAt(document.source, offset ?? element.start, document.origin);
    findings.push({ rule: id, level, message, fix, source, path: pathOf(element), line, column });
  };
  for (running of rules) {
    if (running.edition === undefined || running.edition === subject.edition) running.check(subject, report);
  }
  return findings;
}

function locate(message: Message, where: Where): XmlElement {
  if ("kind" in where) return where;
  return "length" in where ? elementOf(message, ...where) : elementOf(message, where);
}

const REPEATING = new Set(
  "code info category responseType eventCode parameter resource area polygon circle geocode".split(" "),
);

function pathOf(element: XmlElement): string {
  const { parent, uri, local } = element;
  if (!parent) return `/${local}`;
  const twins = childrenNamed(parent, uri, local);
  const index = twins.length > 1 || REPEATING.has(local) ? `[${twins.indexOf(element) + 1}]` : "";
  return `${pathOf(parent)}/${local}${index}`;
}
