import { useEffect, useRef, useState } from "preact/hooks";
import { connected } from "./api.ts";
import { now } from "./settings.ts";

export interface Load<Value> {
  /** Kept while it reloads, and dropped when the inputs change. */
  readonly value: Value | undefined;
  readonly error: Error | undefined;
  readonly reload: () => void;
}

function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}

/** Loads when the inputs change, and again when a lost connection comes back. Show it with `<Loaded>`. */
export function useLoad<Value>(load: () => Promise<Value>, inputs: readonly unknown[] = []): Load<Value> {
  const [state, setState] = useState<{ inputs: readonly unknown[]; value?: Value; error?: Error }>({
    inputs,
  });
  const [attempt, setAttempt] = useState(0);
  const reload = (): void => setAttempt((count) => count + 1);
  const isCurrent = (other: readonly unknown[]): boolean => other.every((input, at) => input === inputs[at]);

  // A slow answer still counts unless a later one has come, or a page that polls would never show any.
  const shown = useRef(0);
  const asked = useRef(0);
  useEffect(() => {
    const turn = ++asked.current;
    function settle(change: (old: typeof state) => typeof state): void {
      if (turn < shown.current) return;
      shown.current = turn;
      setState(change);
    }
    load().then(
      (value) => settle(() => ({ inputs, value })),
      (thrown: unknown) =>
        settle((old) => ({ ...(isCurrent(old.inputs) && old), inputs, error: asError(thrown) })),
    );
  }, [attempt, ...inputs]);
  useEffect(() => connected.subscribe(() => connected.value && reload()), []);

  const { value, error } = isCurrent(state.inputs) ? state : {};
  return { value, error, reload };
}

export interface Action<Inputs extends unknown[]> {
  /** Does nothing while an earlier run is under way, so a double click acts once. */
  readonly run: (...inputs: Inputs) => void;
  readonly busy: boolean;
  readonly error: Error | undefined;
}

export function useAction<Inputs extends unknown[]>(
  act: (...inputs: Inputs) => Promise<unknown>,
): Action<Inputs> {
  const running = useRef(false);
  const [state, setState] = useState<{ busy: boolean; error?: Error }>({ busy: false });
  function run(...inputs: Inputs): void {
    if (running.current) return;
    running.current = true;
    setState({ busy: true });
    void act(...inputs)
      .then(
        () => setState({ busy: false }),
        (thrown: unknown) => setState({ busy: false, error: asError(thrown) }),
      )
      .finally(() => (running.current = false));
  }
  return { run, busy: state.busy, error: state.error };
}

export function useInterval(tick: () => void, milliseconds: number): void {
  const latest = useRef(tick);
  latest.current = tick;
  useEffect(() => {
    const timer = setInterval(() => latest.current(), milliseconds);
    return () => clearInterval(timer);
  }, [milliseconds]);
}

/** The hub's time, redrawing the component as it passes. */
export function useNow(milliseconds = 15_000): number {
  const [, redraw] = useState({});
  useInterval(() => redraw({}), milliseconds);
  return now();
}

/** The value, once it has stopped changing for a moment. */
export function useSettled<Value>(value: Value, milliseconds = 250): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), milliseconds);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}
