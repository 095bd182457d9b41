import type { ComponentChildren, JSX } from "preact";
import { useEffect, useId } from "preact/hooks";
import { settings } from "../settings.ts";

let arrived = false;

/** Names the tab and, after a move within the console, starts the keyboard and screen reader at the new page. */
export function usePageTitle(title: string): void {
  useEffect(() => {
    document.title = `${settings.mode.toUpperCase()} · ${title} · Tocsin`;
  }, [title]);
  useEffect(() => {
    const main = document.getElementById("main")!;
    if (arrived && !main.contains(document.activeElement)) main.focus({ preventScroll: true });
    if (arrived) scrollTo(0, 0);
    arrived = true;
  }, []);
}

interface PageProps {
  title: string;
  /** A sentence under the title. */
  lead?: ComponentChildren;
  actions?: ComponentChildren;
  width?: "narrow";
  children?: ComponentChildren;
}

export function Page({ title, lead, actions, width, children }: PageProps): JSX.Element {
  usePageTitle(title);
  return (
    <div class={`page ${width ?? ""}`}>
      <div class="page-head">
        <div>
          <h1>{title}</h1>
          {lead && <div class="lead">{lead}</div>}
        </div>
        {actions && <div class="row">{actions}</div>}
      </div>
      {children}
    </div>
  );
}

interface CardProps {
  title: string;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

export function Card({ title, actions, children }: CardProps): JSX.Element {
  const id = useId();
  return (
    <section class="card" aria-labelledby={id}>
      <div class="card-head">
        <h2 id={id}>{title}</h2>
        {actions && <div class="row">{actions}</div>}
      </div>
      <div class="card-body stack">{children}</div>
    </section>
  );
}

/** Names and values. One without a value is left out. */
export function Facts({ of }: { of: Readonly<Record<string, ComponentChildren>> }): JSX.Element {
  return (
    <dl class="facts">
      {Object.entries(of)
        .filter(([, value]) => value || value === 0)
        .map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}
