import type { Summary } from "../src/aggregator/summary.ts";
import { connected } from "./api.ts";

export interface StreamEvent {
  /** Absent when the message that ended the others is not for this viewer. */
  readonly alert?: Summary;
  readonly ended: readonly number[];
}

/** By `readyState`. */
const STATES = ["broken", "open", "closed"] as const;

interface Follower {
  /** The last event already known. */
  readonly after: number;
  readonly onEvent: (event: StreamEvent) => void;
  /** The browser resumes a `broken` stream by itself, and gives up on a `closed` one. */
  readonly onState?: (state: (typeof STATES)[number]) => void;
}

/** Follows the hub's events until the function that it returns is called. */
export function follow({ after, onEvent, onState }: Follower): () => void {
  const source = new EventSource(`/api/v1/stream?after=${after}`);
  const receive = ({ data }: MessageEvent<string>): void => onEvent(JSON.parse(data) as StreamEvent);
  source.addEventListener("alert", receive);
  source.addEventListener("ended", receive);
  function report(): void {
    const state = STATES[source.readyState]!;
    connected.set(state === "open");
    onState?.(state);
  }
  source.addEventListener("open", report);
  source.addEventListener("error", report);
  return () => source.close();
}
