import type { ComponentChildren, JSX } from "preact";
import { ApiError } from "../api.ts";
import type { Load } from "../hooks.ts";
import { Button } from "./button.tsx";
import { Icon, type IconName } from "./icon.tsx";

export type Tone = "neutral" | "info" | "good" | "warn" | "bad";

export function Badge({
  tone = "neutral",
  children,
}: {
  tone?: Tone;
  children: ComponentChildren;
}): JSX.Element {
  return <span class={`badge ${tone}`}>{children}</span>;
}

const ICONS: Record<Tone, IconName> = {
  neutral: "info",
  info: "info",
  good: "check",
  warn: "warning",
  bad: "warning",
};

interface NoticeProps {
  tone?: Tone;
  title?: string;
  children?: ComponentChildren;
}

export function Notice({ tone = "info", title, children }: NoticeProps): JSX.Element {
  return (
    <div class={`notice ${tone}`}>
      <Icon name={ICONS[tone]} />
      <div>
        {title && <strong class="notice-title">{title}</strong>}
        {children}
      </div>
    </div>
  );
}

export function Loading({ label = "Loading…" }: { label?: string }): JSX.Element {
  return (
    <div class="state" role="status">
      <span class="spinner" /> {label}
    </div>
  );
}

interface EmptyProps {
  title: string;
  icon?: IconName;
  children?: ComponentChildren;
}

export function Empty({ title, icon = "inbox", children }: EmptyProps): JSX.Element {
  return (
    <div class="state">
      <Icon name={icon} />
      <strong>{title}</strong>
      {children && <div>{children}</div>}
    </div>
  );
}

/** Shows nothing without an error, so that it can stand ready beside a form. */
export function Failure({
  error,
  retry,
}: {
  error: Error | undefined;
  retry?: () => void;
}): JSX.Element | null {
  if (!error) return null;
  const reasons = error instanceof ApiError ? error.reasons : [];
  return (
    <div role="alert">
      <Notice tone="bad">
        <p>{error.message}</p>
        {reasons.length > 0 && (
          <ul>
            {reasons.map((reason) => (
              <li key={reason}>{reason}</li>
            ))}
          </ul>
        )}
        {retry && (
          <Button small onClick={retry}>
            Try again
          </Button>
        )}
      </Notice>
    </div>
  );
}

interface LoadedProps<Value> {
  from: Load<Value>;
  children: (value: Value) => ComponentChildren;
}

/** The loading and error states of a `useLoad`, and its value once there is one. */
export function Loaded<Value>({ from: { value, error, reload }, children }: LoadedProps<Value>): JSX.Element {
  return (
    <>
      <Failure error={error} retry={reload} />
      {value === undefined ? !error && <Loading /> : children(value)}
    </>
  );
}
