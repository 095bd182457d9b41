/** What the sections of the administration page share. */
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import type { ManagedCog } from "../../../src/server/console-api/cogs.ts";
import { useAction } from "../../hooks.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Checkbox, Form, SelectField } from "../../ui/fields.tsx";
import { Failure } from "../../ui/states.tsx";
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

export interface Dialogs {
  /** Render it somewhere. */
  readonly shown: JSX.Element | undefined;
  readonly show: (dialog: JSX.Element) => void;
  /** Closes it, and reloads what it may have changed. */
  readonly close: () => void;
}

export function useDialogs(reload: () => void): Dialogs {
  const [shown, show] = useState<JSX.Element>();
  function close(): void {
    show(undefined);
    reload();
  }
  return { shown, show, close };
}

/** A form's fields, and for each the `value` and `onChange` of its control. */
export function useFields<Fields extends object>(
  initial: Fields,
): [
  Fields,
  <Key extends keyof Fields>(key: Key) => { value: Fields[Key]; onChange: (value: Fields[Key]) => void },
] {
  const [fields, setFields] = useState(initial);
  return [
    fields,
    (key) => ({ value: fields[key], onChange: (value) => setFields((old) => ({ ...old, [key]: value })) }),
  ];
}

export interface Secret {
  readonly value: string;
  /** What it is, and what to do with it. */
  readonly explanation: string;
}

interface FormDialogProps {
  title: string;
  /** The button's label. */
  verb: string;
  danger?: boolean;
  /** A secret that it gives is shown before the dialog closes. */
  onSubmit: () => Promise<Secret | void>;
  onClose: () => void;
  children: ComponentChildren;
}

export function FormDialog({
  title,
  verb,
  danger,
  onSubmit,
  onClose,
  children,
}: FormDialogProps): JSX.Element {
  const [secret, setSecret] = useState<Secret>();
  const submit = useAction(async () => {
    const given = await onSubmit();
    if (given) setSecret(given);
    else onClose();
  });
  // The one button stays in place, so that the focus does.
  return (
    <Dialog title={title} onClose={onClose}>
      <Form onSubmit={secret ? onClose : submit.run}>
        {secret ? <ShownOnce {...secret} /> : <div class="stack">{children}</div>}
        {submit.error && (
          <div class="admin-failure">
            <Failure error={submit.error} />
          </div>
        )}
        <div class="actions">
          {!secret && <Button onClick={onClose}>Cancel</Button>}
          <Button kind={danger && !secret ? "danger" : "primary"} type="submit" busy={submit.busy}>
            {secret ? "Done" : verb}
          </Button>
        </div>
      </Form>
    </Dialog>
  );
}

function ShownOnce({ value, explanation }: Secret): JSX.Element {
  const [copied, setCopied] = useState(false);
  const copy = useAction(() => navigator.clipboard.writeText(value).then(() => setCopied(true)));
  return (
    <div class="stack tight" role="alert">
      <p>
        {explanation} <strong>It is not shown again.</strong>
      </p>
      <code class="admin-secret">{value}</code>
      {isSecureContext && (
        <div class="row">
          <Button small icon={copied ? "check" : "file"} onClick={copy.run}>
            {copied ? "Copied" : "Copy"}
          </Button>
        </div>
      )}
      <Failure error={copy.error} />
    </div>
  );
}

interface ChecksProps<Value extends string> {
  label: string;
  hint?: string;
  value: readonly Value[];
  options: readonly Value[];
  /** A line about each option. */
  explain?: (option: Value) => string | undefined;
  onChange: (value: Value[]) => void;
}

export function Checks<Value extends string>({
  label,
  hint,
  value,
  options,
  explain,
  onChange,
}: ChecksProps<Value>): JSX.Element {
  return (
    <fieldset>
      <legend>{label}</legend>
      <div class={`columns admin-checks ${explain ? "long" : ""}`}>
        {options.map((option) => (
          <Checkbox
            key={option}
            label={option}
            hint={explain?.(option)}
            checked={value.includes(option)}
            onChange={(checked) =>
              onChange(checked ? [...value, option] : value.filter((each) => each !== option))
            }
          />
        ))}
      </div>
      {hint && <p class="hint">{hint}</p>}
    </fieldset>
  );
}

interface CogFieldProps {
  cogs: readonly ManagedCog[];
  /** The label of a choice of no COG, whose value is empty. */
  none?: string | undefined;
  hint?: string;
  value: string;
  onChange: (value: string) => void;
}

export function CogField({ cogs, none, ...field }: CogFieldProps): JSX.Element {
  const options = cogs.map(({ id, name }) => ({ value: String(id), label: `${name} (${id})` }));
  return (
    <SelectField label="COG" options={none ? [{ value: "", label: none }, ...options] : options} {...field} />
  );
}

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

/** The entries of a list that was typed with commas or spaces. */
export function wordsIn(text: string): string[] {
  return text.split(/[\s,]+/).filter(Boolean);
}

/** A key pasted by mistake must not leave the browser. */
export function certificatesOnly(pem: string): string {
  if (pem.includes("PRIVATE KEY")) throw new Error("That holds a private key. Paste the certificate alone.");
  return pem;
}
