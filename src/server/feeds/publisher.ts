import { createHash } from "node:crypto";
import { Readable } from "node:stream";
import type { FastifyReply, FastifyRequest } from "fastify";
import { LRUCache } from "lru-cache";
import { infosInForce, type Listing } from "../../aggregator/feeds.ts";
import type { Hub } from "../../aggregator/hub.ts";
import type { Frame } from "../../protocol/feeds.ts";
import { findDocument, latestId, type AlertRecord } from "../../store/alerts.ts";

const MIB = 2 ** 20;

/** A feed that is longer than this is streamed from the store instead of being held in memory. */
const MAX_HELD_BYTES = 8 * MIB;

export interface Feed {
  /** Feeds with the same key must write the same bytes. */
  readonly key: string;
  readonly type: string;
  /** Goes between entries. */
  readonly separator?: string;
  list(now: number): Promise<Listing>;
  frame(now: number): Frame | Promise<Frame>;
  entry(record: AlertRecord, xml: Uint8Array, now: number): string | Promise<string>;
}

/** A feed as of one moment. */
interface Issue extends Listing {
  readonly latestId: number;
  readonly now: number;
  readonly frame: Frame;
  /** The last answer given, by how many entries it had. Nearly every poller asks for the same. */
  last?: { readonly count: number; readonly etag: string; readonly body: Promise<Buffer | undefined> };
}

/**
 * Serves feeds from memory. Every request asks the store for its latest id first, so a feed shows an alert
 * as soon as its receipt is sent, whichever node or process stored it.
 */
export class Publisher {
  readonly #hub: Hub;
  readonly #issues = new LRUCache<string, Issue>({ max: 16 });
  readonly #entries = new LRUCache<string, Buffer>({
    maxSize: 16 * MIB,
    sizeCalculation: ({ length }) => length + 100,
  });

  constructor(hub: Hub) {
    this.#hub = hub;
  }

  /** `since` leaves out what was received before it. */
  async send(request: FastifyRequest, reply: FastifyReply, feed: Feed, since = 0): Promise<FastifyReply> {
    const issue = await this.#currentIssue(feed);
    const records = issue.records.filter(({ receivedAt }) => receivedAt >= since);
    if (issue.last?.count !== records.length) {
      const body = gather(this.#write(feed, issue, records));
      issue.last = { count: records.length, etag: etagOf(issue, records), body };
      body.catch(() => this.#issues.delete(feed.key));
    }
    const { etag, body } = issue.last;

    reply.headers({ etag, "cache-control": "no-cache", "access-control-allow-origin": "*" });
    if (request.headers["if-none-match"]?.includes(etag)) return reply.code(304).send();
    const held = await body;
    return reply.type(feed.type).send(held ?? Readable.from(this.#write(feed, issue, records)));
  }

  async #currentIssue(feed: Feed): Promise<Issue> {
    const latest = await latestId(this.#hub.store.db);
    const now = this.#hub.now();
    const known = this.#issues.get(feed.key);
    if (known?.latestId === latest && known.now <= now && now < known.goodUntil) return known;
    const issue = { ...(await feed.list(now)), frame: await feed.frame(now), latestId: latest, now };
    this.#issues.set(feed.key, issue);
    return issue;
  }

  async *#write(feed: Feed, { frame, now }: Issue, records: readonly AlertRecord[]): AsyncGenerator<Buffer> {
    yield Buffer.from(frame.head);
    let first = true;
    for (const record of records) {
      const entry = await this.#entry(feed, record, now);
      if (!entry) continue;
      if (!first && feed.separator) yield Buffer.from(feed.separator);
      first = false;
      yield entry;
    }
    yield Buffer.from(frame.tail);
  }

  async #entry(feed: Feed, record: AlertRecord, now: number): Promise<Buffer | undefined> {
    const key = `${feed.key} ${versionOf(record, now)}`;
    let entry = this.#entries.get(key);
    if (!entry) {
      const document = await findDocument(this.#hub.store.db, record.id);
      entry = document && Buffer.from(await feed.entry(record, document.xml, now));
      this.#entries.set(key, entry);
    }
    return entry;
  }
}

/** A stored alert never changes, but which of its `info` blocks are in force does. */
function versionOf(record: AlertRecord, now: number): string {
  return `${record.id}@${record.receivedAt}:${infosInForce(record, now).join()};`;
}

function etagOf({ frame, now }: Issue, records: readonly AlertRecord[]): string {
  const hash = createHash("sha256").update(frame.head);
  for (const record of records) hash.update(versionOf(record, now));
  return `"${hash.digest("base64url").slice(0, 22)}"`;
}

async function gather(chunks: AsyncIterable<Buffer>): Promise<Buffer | undefined> {
  const held: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > MAX_HELD_BYTES) return undefined;
    held.push(chunk);
  }
  return Buffer.concat(held);
}
