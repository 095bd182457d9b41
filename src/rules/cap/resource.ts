import { digestMatches, embeddedContent, parseDigest } from "../../cap/resources.ts";
import type { Rule } from "../../cap/rule.ts";
import type { Context } from "../context.ts";
import { quote } from "../words.ts";
import { isAbsolute } from "./info.ts";

export const RESOURCE_RULES: readonly Rule<Context>[] = [
  {
    id: "cap/mime-type",
    level: "warning",
    source: "CAP, section 3.2.3, mimeType",
    summary: "`mimeType` is a type and a subtype, as in RFC 2046.",
    check({ resources }, report) {
      for (const resource of resources) {
        const { mimeType } = resource;
        if (mimeType === undefined || /^[\w!#$&^.+-]+\/[\w!#$&^.+-]+\s*(;|$)/.test(mimeType)) continue;
        report([resource, "mimeType"], `${quote(mimeType)} is not a MIME type.`, "Write it like image/png.");
      }
    },
  },
  {
    id: "cap/uri",
    level: "warning",
    source: "CAP, section 3.2.3, uri",
    summary:
      "A resource that is not embedded has an absolute `uri`. A relative one only names embedded content.",
    check({ resources }, report) {
      for (const resource of resources) {
        const { uri, derefUri } = resource;
        if (derefUri !== undefined || isAbsolute(uri ?? "")) continue;
        const message = "The resource has neither an absolute <uri> nor embedded content.";
        report([resource, "uri"], message, "Give the file's full address.");
      }
    },
  },
  {
    id: "cap/deref-uri",
    level: "warning",
    source: "CAP, section 3.2.3, derefUri",
    summary: "Embedded content is base64.",
    check({ resources }, report) {
      for (const resource of resources) {
        if (resource.derefUri === undefined || embeddedContent(resource)) continue;
        report(
          [resource, "derefUri"],
          "<derefUri> is not base64.",
          "Encode the file again, or link to it in <uri>.",
        );
      }
    },
  },
  {
    id: "cap/digest",
    level: "warning",
    source: "CAP, section 3.2.3, digest; element guidance, digest",
    summary: "A digest is SHA-1 or a longer SHA, in base64 or hex, and matches any embedded content.",
    check({ resources }, report) {
      for (const resource of resources) {
        const { digest } = resource;
        if (digest === undefined) continue;
        const content = embeddedContent(resource);
        if (!parseDigest(digest)) {
          const fix = "Give the file's SHA-1 as 28 characters of base64.";
          report([resource, "digest"], `${quote(digest)} is not a SHA digest.`, fix);
        } else if (content && !digestMatches(digest, content)) {
          const fix = "Take the digest of the file's own bytes, not of their base64.";
          report([resource, "digest"], "The embedded content does not match the digest.", fix);
        }
      }
    },
  },
];
