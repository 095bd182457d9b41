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
    level: "error",
    source: "CAP, section 3.2.3, derefUri and digest",
    summary: "Embedded content is base64, and matches the resource's digest if it has one.",
    check({ resources }, report) {
      for (const resource of resources) {
        const { derefUri, digest } = resource;
        if (derefUri === undefined) continue;
        const content = embeddedContent(resource);
        if (!content) {
          report(
            [resource, "derefUri"],
            "<derefUri> is not base64.",
            "Encode the file again, or link to it in <uri>.",
          );
        } else if (digest !== undefined && parseDigest(digest) && !digestMatches(digest, content)) {
          const fix = "Embed the file again, and take the digest of its bytes, not of their base64.";
          report([resource, "digest"], "The embedded content does not match the digest.", fix);
        }
      }
    },
  },
  {
    id: "cap/digest",
    level: "warning",
    source: "CAP, section 3.2.3, digest; element guidance, digest",
    summary: "A digest is SHA-1, or a longer SHA, in base64 or hex.",
    check({ resources }, report) {
      for (const resource of resources) {
        if (resource.digest === undefined || parseDigest(resource.digest)) continue;
        const fix = "Give the file's SHA-1 as 28 characters of base64.";
        report([resource, "digest"], `${quote(resource.digest)} is not a SHA digest.`, fix);
      }
    },
  },
];
