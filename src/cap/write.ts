import { DECLARATION, element, Markup } from "../xml/write.ts";
import type { Alert, NamedValue, Part } from "./alert.ts";
import { NAMESPACES, SCHEMAS, type Declaration } from "./schema.ts";

/**
 * Writes an alert as XML in its own `version`, in the schema's order. It writes what it is given;
 * `check` says whether that is valid.
 */
export function toXml(alert: Alert): string {
  const children = writeChildren(alert, SCHEMAS[alert.version].sequence ?? [], "\n");
  return `${DECLARATION}\n${element("alert", { xmlns: NAMESPACES[alert.version] }, children).xml}\n`;
}

function writeChildren(part: Part, sequence: readonly Declaration[], margin: string): Markup {
  const fields: Readonly<Record<string, unknown>> = { ...part };
  const inner = `${margin}  `;
  let xml = "";
  for (const declaration of sequence) {
    for (const value of [fields[declaration.name]].flat()) {
      if (value === undefined || (value === "" && !declaration.required)) continue;
      xml += inner + element(declaration.name, {}, contentOf(value, declaration, inner)).xml;
    }
  }
  return new Markup(xml + margin);
}

function contentOf(value: unknown, { sequence }: Declaration, margin: string): Markup | string {
  if (sequence) return writeChildren(value as Part, sequence, margin);
  if (typeof value === "string") return value;
  // XML Schema's decimal has no exponent.
  if (typeof value === "number")
    return value.toLocaleString("en-US", { useGrouping: false, maximumSignificantDigits: 21 });
  const { valueName, value: text } = value as NamedValue;
  return valueName === "" && !text.includes("=") ? text : `${valueName}=${text}`;
}
