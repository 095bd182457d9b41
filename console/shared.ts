import { useLayoutEffect, useState } from "preact/hooks";

/** A value that components anywhere can follow with `useShared`. */
export class Shared<Value> {
  readonly #listeners = new Set<() => void>();
  #value: Value;

  constructor(value: Value) {
    this.#value = value;
  }

  get value(): Value {
    return this.#value;
  }

  set(value: Value): void {
    if (value === this.#value) return;
    this.#value = value;
    for (const listener of this.#listeners) listener();
  }

  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }
}

export function useShared<Value>(shared: Shared<Value>): Value {
  const [, redraw] = useState({});
  useLayoutEffect(() => shared.subscribe(() => redraw({})), [shared]);
  return shared.value;
}
