import { isIPv6 } from "node:net";
import { LRUCache } from "lru-cache";

/** A client that has been quiet may spend this many seconds' worth at once, as a page that loads does. */
const BURST_SECONDS = 10;

/** Beyond this the longest quiet are forgotten, which only gives them a full allowance. */
const MOST_CLIENTS = 50_000;

/** What each client may still spend: a token bucket, kept as the time at which it will be full again. */
export class Allowances {
  readonly #fullAt = new LRUCache<string, number>({ max: MOST_CLIENTS });
  readonly #msPerUnit: number;

  constructor(unitsPerSecond: number) {
    this.#msPerUnit = 1000 / unitsPerSecond;
  }

  /** Milliseconds until the client has anything to spend, or 0. */
  waitOf(client: string, now: number): number {
    const fullAt = this.#fullAt.get(client) ?? now;
    return Math.max(0, fullAt + this.#msPerUnit - now - BURST_SECONDS * 1000);
  }

  /** A cost is often known only afterwards, so it may leave the client in debt. */
  charge(client: string, units: number, now: number): void {
    this.#fullAt.set(client, Math.max(this.#fullAt.get(client) ?? now, now) + units * this.#msPerUnit);
  }
}

/** An IPv4 address, or an IPv6 /56, since one subscriber is commonly given that many addresses (RFC 6177). */
export function clientAt(address = ""): string {
  // Some proxies add the port, which would make each connection a new client.
  const ipv4 = /^(?:::ffff:)?(\d+\.\d+\.\d+\.\d+)(?::\d+)?$/i.exec(address)?.[1];
  if (ipv4) return ipv4;
  const ipv6 = /^\[(.*)\]/.exec(address)?.[1] ?? address;
  if (!isIPv6(ipv6)) return "unknown";

  const [before = [], after = []] = ipv6.split("::").map((half) => half.split(":").filter(Boolean));
  const groups = [...before, ...Array<string>(8 - before.length - after.length).fill("0"), ...after];
  const digits = groups.map((group) => group.toLowerCase().padStart(4, "0")).join("");
  return digits.slice(0, 56 / 4);
}
