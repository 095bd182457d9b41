import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { TextField } from "../../ui/fields.tsx";

/** It appears when it is needed, so it takes the focus. */
export function CodeField(props: { value: string; onChange: (value: string) => void }): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => holder.current?.querySelector("input")?.focus({ preventScroll: true }), []);
  return (
    <div ref={holder}>
      <TextField
        label="Code"
        hint="The six digits that your authenticator shows now."
        inputMode="numeric"
        autocomplete="one-time-code"
        required
        {...props}
      />
    </div>
  );
}
