/** What the sections of the administration page share. */
import type { ComponentChildren, JSX } from "preact";
import type { ManagedCog } from "../../../src/server/console-api/cogs.ts";
import type { Someone } from "../account/logged-in.tsx";

export interface SectionProps {
  readonly who: Someone;
  /** Those that the user administers. */
  readonly cogs: readonly ManagedCog[];
  readonly reloadCogs: () => void;
  /** What follows the section in the path. */
  readonly name: string | undefined;
}

/** How often a list that changes by itself is read again. */
export const REFRESH_MS = 5000;

export function nameOf(cogs: readonly ManagedCog[], id: number): string {
  return cogs.find((cog) => cog.id === id)?.name ?? `COG ${id}`;
}

export function Named({
  name,
  children,
}: {
  name: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <>
      <strong>{name}</strong> <span class="hint admin-detail">{children}</span>
    </>
  );
}
