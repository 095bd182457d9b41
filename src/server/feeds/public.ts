import type { FastifyInstance } from "fastify";
import { infosInForce, listInForce } from "../../aggregator/feeds.ts";
import type { Hub } from "../../aggregator/hub.ts";
import type { Alert } from "../../cap/alert.ts";
import { parse } from "../../cap/read.ts";
import { NAMESPACES } from "../../cap/schema.ts";
import { toGeoJson } from "../../geo/index.ts";
import { ATOM, frame } from "../../protocol/feeds.ts";
import type { AlertRecord } from "../../store/alerts.ts";
import { lastChange } from "../../store/feeds.ts";
import { DECLARATION, element, escapeText, leaf } from "../../xml/write.ts";
import type { Context } from "../context.ts";
import { Publisher, type Feed } from "./publisher.ts";

const CAP_TYPE = "application/cap+xml";

type Format = Omit<Feed, "key" | "list">;

const FORMATS: Readonly<Record<string, (hub: Hub, base: string) => Format>> = { rss, atom, geojson };

/** The public alerts now in force, for feed readers and maps. */
export async function publicFeedRoutes(app: FastifyInstance, { hub, baseUrl }: Context): Promise<void> {
  const publisher = new Publisher(hub);
  const list: Feed["list"] = (now) => listInForce(hub.store.db, "PUBLIC", now);
  for (const [extension, format] of Object.entries(FORMATS)) {
    app.get(`/feeds/public.${extension}`, (request, reply) => {
      const base = baseUrl(request);
      return publisher.send(request, reply, { key: `${extension} ${base}`, list, ...format(hub, base) });
    });
  }
}

/** A practice alert reads exactly like a real one, so its feed must say what it is. */
function titleOf({ store }: Hub): string {
  return store.mode === "live" ? "Public alerts in force" : "SANDBOX: practice alerts, not real";
}

function inForce(record: AlertRecord, xml: Uint8Array, now: number): Alert {
  const alert = parse(xml);
  return { ...alert, info: infosInForce(record, now).flatMap((index) => alert.info[index] ?? []) };
}

function summarize({ identifier, sender, info: [info] }: Alert): {
  title: string;
  text: string;
  author: string;
} {
  return {
    title: info?.headline ?? info?.event ?? identifier,
    text: [info?.description, info?.instruction].filter(Boolean).join("\n\n"),
    author: info?.senderName ?? sender,
  };
}

function linkTo(base: string, { id }: AlertRecord): string {
  return `${base}/api/v1/alerts/${id}/xml`;
}

/** CAP identifiers are unique only within a COG, and a feed reader hides an entry whose id it has seen. */
function urnOf({ cogId, source }: AlertRecord, { identifier }: Alert): string {
  return `urn:tocsin:${encodeURIComponent(cogId ?? source ?? "")}:${encodeURI(identifier).replace(/[?#]/g, encodeURIComponent)}`;
}

function rss(hub: Hub, base: string): Format {
  const title = titleOf(hub);
  return {
    type: "application/rss+xml; charset=utf-8",
    frame() {
      const channel = frame(
        "channel",
        {},
        leaf("title", title),
        leaf("link", `${base}/`),
        leaf("description", title),
      );
      const root = frame("rss", { version: "2.0", "xmlns:cap": NAMESPACES["1.2"] });
      return { head: DECLARATION + root.head + channel.head, tail: channel.tail + root.tail };
    },
    entry(record, xml, now) {
      const alert = inForce(record, xml, now);
      const { title, text } = summarize(alert);
      return element(
        "item",
        {},
        leaf("title", title),
        leaf("link", linkTo(base, record)),
        // Readers take an RSS description for HTML, so text is escaped once more to stay text.
        leaf("description", escapeText(text)),
        element("guid", { isPermaLink: "false" }, urnOf(record, alert)),
        leaf("pubDate", new Date(record.receivedAt).toUTCString()),
        leaf("cap:identifier", alert.identifier),
      ).xml;
    },
  };
}

function atom(hub: Hub, base: string): Format {
  const self = `${base}/feeds/public.atom`;
  return {
    type: "application/atom+xml; charset=utf-8",
    async frame(now) {
      const updated = new Date(await lastChange(hub.store.db, "PUBLIC", now)).toISOString();
      const { head, tail } = frame(
        "feed",
        { xmlns: ATOM, "xmlns:cap": NAMESPACES["1.2"] },
        leaf("id", self),
        leaf("title", titleOf(hub)),
        leaf("updated", updated),
        element("link", { rel: "self", href: self }),
      );
      return { head: DECLARATION + head, tail };
    },
    entry(record, xml, now) {
      const alert = inForce(record, xml, now);
      const { title, text, author } = summarize(alert);
      return element(
        "entry",
        {},
        leaf("id", urnOf(record, alert)),
        leaf("title", title),
        leaf("updated", new Date(record.receivedAt).toISOString()),
        element("author", {}, leaf("name", author)),
        element("link", { type: CAP_TYPE, href: linkTo(base, record) }),
        leaf("summary", text),
        leaf("cap:identifier", alert.identifier),
      ).xml;
    },
  };
}

function geojson(hub: Hub, base: string): Format {
  const { places, store } = hub;
  return {
    type: "application/geo+json; charset=utf-8",
    separator: ",",
    frame: () => ({ head: `{"type":"FeatureCollection","mode":"${store.mode}","features":[`, tail: "]}" }),
    entry(record, xml, now) {
      const alert = inForce(record, xml, now);
      const { features } = toGeoJson(alert, { places });
      const own = { id: record.id, identifier: alert.identifier, link: linkTo(base, record) };
      // An alert with no area is in force all the same.
      return (features.length > 0 ? features : [{ type: "Feature", geometry: null, properties: {} }])
        .map((feature) => JSON.stringify({ ...feature, properties: { ...feature.properties, ...own } }))
        .join(",");
    },
  };
}
