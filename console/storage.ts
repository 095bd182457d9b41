/** The browser's storage, which may be full or switched off. */

export function recall(key: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(`tocsin.${key}`) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

/** `undefined` forgets. Returns whether it worked. */
export function remember(key: string, value: unknown): boolean {
  try {
    if (value === undefined) localStorage.removeItem(`tocsin.${key}`);
    else localStorage.setItem(`tocsin.${key}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
