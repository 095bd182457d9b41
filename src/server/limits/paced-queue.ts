import type { Server } from "node:net";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";

/** How much of one turn of the event loop the queue may take. A post needs a few turns. */
const SLICE_MS = 5;

/** How long the queue may stand still while connections are being accepted. */
const PAUSE_MS = 50;

/** So that few queries stand before a post's, in the queue for a connection to the database. */
const MOST_AT_ONCE = 16;

export interface Job {
  start(): void;
  /** Whether its work is done, or no longer wanted. */
  isOver(): boolean;
  /** Told how much CPU time its start took, if that was long enough to matter. */
  took?(milliseconds: number): void;
}

/** Starts jobs in order, and few at a time, so that however many wait, all other work goes on between them. */
export class PacedQueue {
  readonly #waiting: Job[] = [];
  #running: Job[] = [];
  #turning = false;
  #accepted = false;

  get waiting(): number {
    return this.#waiting.length;
  }

  /** Node accepts one connection a turn. With long turns, a post would wait in the kernel behind the flood. */
  giveWayTo(server: Server): void {
    server.on("connection", () => (this.#accepted = true));
  }

  enter(job: Job): void {
    this.#waiting.push(job);
    if (!this.#turning) void this.#turn();
  }

  async #turn(): Promise<void> {
    this.#turning = true;
    while (this.#waiting.length > 0) {
      await this.#pause();
      let now = performance.now();
      const end = now + SLICE_MS;
      const usage = process.cpuUsage();
      while (now < end && this.#hasRoom()) {
        const job = this.#waiting.shift();
        if (!job) break;
        this.#running.push(job);
        job.start();
        // A tick comes only once every promise that needs no I/O has settled.
        await new Promise((resolve) => process.nextTick(resolve));
        const started = now;
        now = performance.now();
        if (now - started < 1) continue;
        // By the clock alone, a client would pay for the time that a busy machine gave to other processes.
        const { user, system } = process.cpuUsage(usage);
        job.took?.(Math.min(now - started, (user + system) / 1000));
      }
    }
    this.#running = this.#running.filter((job) => !job.isOver());
    this.#turning = false;
  }

  async #pause(): Promise<void> {
    const end = performance.now() + PAUSE_MS;
    let accepting = true;
    while (accepting && performance.now() < end) {
      await (this.#hasRoom() ? nextTurn() : sleep(1));
      accepting = this.#accepted;
      this.#accepted = false;
    }
  }

  #hasRoom(): boolean {
    if (this.#running.length >= MOST_AT_ONCE) this.#running = this.#running.filter((job) => !job.isOver());
    return this.#running.length < MOST_AT_ONCE;
  }
}
