import { TocsinError } from "../errors.ts";
import type { Alert } from "./alert.ts";
import { SCHEMAS, VERSIONS, type Declaration } from "./schema.ts";

/** Every version's model has CAP 1.2's shape, with a place kept for the one element that 1.0 alone has. */
export const MODEL_FIELDS: readonly Declaration[] = [
  ...(SCHEMAS["1.2"].sequence ?? []),
  ...(SCHEMAS["1.0"].sequence ?? []).filter(({ name }) => name === "password"),
];

export type Fields = Readonly<Record<string, unknown>>;

/** Whether the model always has this field. `mimeType` is optional before CAP 1.2. */
export function isAlwaysPresent({ name, required }: Declaration): boolean {
  return required && name !== "mimeType";
}

export function isNumeric({ type }: Declaration): boolean {
  return type === "integer" || type === "decimal";
}

export function pathTo(parent: string, field: string): string {
  return parent === "" ? field : `${parent}.${field}`;
}

/**
 * Checks the shape of a model that came from JSON or from untyped code, and gives a complete copy: a list that
 * is left out is empty, and `null` means absent. Whether the values are valid CAP is for `check` to say.
 *
 * @param complete Whether to insist on the fields that every alert has.
 * @throws TocsinError `bad-model`, naming the field.
 */
export function readModel(value: unknown, complete = true): Alert {
  const { version, ...fields } = objectAt("", value);
  if (!VERSIONS.some((known) => known === version)) throw wrong("version", '"1.0", "1.1" or "1.2"', version);
  // The fields come from the schema table, which the model's types restate.
  return { version, ...readFields(fields, MODEL_FIELDS, "", complete) } as Alert;
}

function readFields(
  given: Fields,
  sequence: readonly Declaration[],
  parent: string,
  complete: boolean,
): Fields {
  for (const key of Object.keys(given)) {
    if (given[key] !== undefined && !sequence.some(({ name }) => name === key)) {
      throw unknownField(parent, key, sequence);
    }
  }
  const fields: Record<string, unknown> = {};
  for (const declaration of sequence) {
    const { name, repeats } = declaration;
    const path = pathTo(parent, name);
    const value = given[name] ?? (repeats ? [] : undefined);
    if (repeats) {
      if (!Array.isArray(value)) throw wrong(path, "an array", value);
      fields[name] = Array.from(value, (item, index) =>
        readField(item, declaration, `${path}[${index}]`, complete),
      );
    } else if (value !== undefined) {
      fields[name] = readField(value, declaration, path, complete);
    } else if (complete && isAlwaysPresent(declaration)) {
      throw new TocsinError("bad-model", `${path} is missing.`);
    }
  }
  return fields;
}

function readField(value: unknown, declaration: Declaration, path: string, complete: boolean): unknown {
  if (declaration.sequence) return readFields(objectAt(path, value), declaration.sequence, path, complete);
  if (isNumeric(declaration)) {
    if (!Number.isFinite(value)) throw wrong(path, "a number", value);
  } else if (typeof value !== "string") {
    throw wrong(path, "a string", value);
  }
  return value;
}

function objectAt(path: string, value: unknown): Fields {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw wrong(path || "An alert", "an object", value);
  }
  return value as Fields;
}

function unknownField(parent: string, key: string, sequence: readonly Declaration[]): TocsinError {
  const names = sequence.map(({ name }) => name);
  const meant = names.find((name) => name.toLowerCase() === key.toLowerCase().replace(/s$/, ""));
  const hint = meant ? `Did you mean ${meant}?` : `The fields there are ${names.join(", ")}.`;
  return new TocsinError("bad-model", `${pathTo(parent, key)} is not a CAP field. ${hint}`);
}

function wrong(path: string, expected: string, found: unknown): TocsinError {
  return new TocsinError("bad-model", `${path} must be ${expected}, but is ${describe(found)}.`);
}

function describe(value: unknown): string {
  if (value === undefined) return "missing";
  if (typeof value === "string") return `the string ${JSON.stringify(value.slice(0, 40))}`;
  if (typeof value === "number") return `the number ${value}`;
  if (value === null) return "null";
  if (value instanceof Date) return "a Date";
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}
