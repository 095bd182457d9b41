import type { CapVersion } from "./alert.ts";
import {
  CATEGORIES,
  CERTAINTIES,
  MSG_TYPES,
  RESPONSE_TYPES,
  SCOPES,
  SEVERITIES,
  STATUSES,
  URGENCIES,
} from "./codes.ts";

export const NAMESPACES: Readonly<Record<CapVersion, string>> = {
  "1.0": "http://www.incident.com/cap/1.0",
  "1.1": "urn:oasis:names:tc:emergency:cap:1.1",
  "1.2": "urn:oasis:names:tc:emergency:cap:1.2",
};

export const VERSIONS: readonly CapVersion[] = ["1.0", "1.1", "1.2"];

export function versionOf(namespace: string): CapVersion | undefined {
  return VERSIONS.find((version) => NAMESPACES[version] === namespace);
}

/** XML Schema's own types, and `offsetDateTime` for CAP 1.2's narrower pattern. */
export type SimpleType =
  "string" | "dateTime" | "offsetDateTime" | "language" | "anyURI" | "integer" | "decimal";

/** One element of an OASIS schema. Reading, writing and validating all follow these. */
export interface Declaration {
  readonly name: string;
  readonly required: boolean;
  readonly repeats: boolean;
  readonly type: SimpleType;
  /** The only values allowed, for a code. */
  readonly values: readonly string[] | undefined;
  /** The children in their order, for an element that has them. */
  readonly sequence: readonly Declaration[] | undefined;
}

type Content = SimpleType | { values: readonly string[] } | { sequence: readonly Declaration[] };

/** The name ends as in a DTD: `?` is optional, `*` any number, `+` one or more. */
function declare(pattern: string, content: Content = "string"): Declaration {
  const simple = typeof content === "string";
  return {
    name: pattern.replace(/[?*+]$/, ""),
    required: !/[?*]$/.test(pattern),
    repeats: /[*+]$/.test(pattern),
    type: simple ? content : "string",
    values: !simple && "values" in content ? content.values : undefined,
    sequence: !simple && "sequence" in content ? content.sequence : undefined,
  };
}

function oneOf(values: readonly string[], ...except: string[]): Content {
  return { values: values.filter((value) => !except.includes(value)) };
}

function sequence(...declarations: (Declaration | false)[]): Content {
  return { sequence: declarations.filter((declaration) => declaration !== false) };
}

function declareAlert(version: CapVersion): Declaration {
  const first = version === "1.0";
  const latest = version === "1.2";
  const time = latest ? "offsetDateTime" : "dateTime";
  const height = latest ? "decimal" : "string";
  // CAP 1.0 writes a named value as the text `valueName=value`.
  const namedValue = first ? "string" : sequence(declare("valueName"), declare("value"));

  const resource = sequence(
    declare("resourceDesc"),
    declare(latest ? "mimeType" : "mimeType?"),
    declare("size?", "integer"),
    declare("uri?", "anyURI"),
    !first && declare("derefUri?"),
    declare("digest?"),
  );
  const area = sequence(
    declare("areaDesc"),
    declare("polygon*"),
    declare("circle*"),
    declare("geocode*", namedValue),
    declare("altitude?", height),
    declare("ceiling?", height),
  );
  const info = sequence(
    declare("language?", "language"),
    first ? declare("category*", oneOf(CATEGORIES, "CBRNE")) : declare("category+", oneOf(CATEGORIES)),
    declare("event"),
    !first &&
      declare("responseType*", latest ? oneOf(RESPONSE_TYPES) : oneOf(RESPONSE_TYPES, "Avoid", "AllClear")),
    declare("urgency", oneOf(URGENCIES)),
    declare("severity", oneOf(SEVERITIES)),
    declare("certainty", first ? oneOf(["Very Likely", ...CERTAINTIES], "Observed") : oneOf(CERTAINTIES)),
    declare("audience?"),
    declare("eventCode*", namedValue),
    declare("effective?", time),
    declare("onset?", time),
    declare("expires?", time),
    declare("senderName?"),
    declare("headline?"),
    declare("description?"),
    declare("instruction?"),
    declare("web?", "anyURI"),
    declare("contact?"),
    declare("parameter*", namedValue),
    declare("resource*", resource),
    declare("area*", area),
  );
  return declare(
    "alert",
    sequence(
      declare("identifier"),
      declare("sender"),
      declare("sent", time),
      declare("status", first ? oneOf(STATUSES, "Draft") : oneOf(STATUSES)),
      declare("msgType", oneOf(MSG_TYPES)),
      first && declare("password?"),
      declare("source?"),
      declare(first ? "scope?" : "scope", oneOf(SCOPES)),
      declare("restriction?"),
      declare("addresses?"),
      declare("code*"),
      declare("note?"),
      declare("references?"),
      declare("incidents?"),
      declare("info*", info),
    ),
  );
}

/** The three OASIS schemas. CAP 1.2 also lets XML Signature elements follow the last `info`. */
export const SCHEMAS: Readonly<Record<CapVersion, Declaration>> = {
  "1.0": declareAlert("1.0"),
  "1.1": declareAlert("1.1"),
  "1.2": declareAlert("1.2"),
};
