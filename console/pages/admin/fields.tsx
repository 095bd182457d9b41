import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { ManagedCog } from "../../../src/server/console-api/cogs.ts";
import { Checkbox, SelectField } from "../../ui/fields.tsx";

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

/** The entries of a list that was typed with commas or spaces. */
export function wordsIn(text: string): string[] {
  return text.split(/[\s,]+/).filter(Boolean);
}

/** A key pasted by mistake must not leave the browser. */
export function certificatesOnly(pem: string): string {
  if (pem.includes("PRIVATE KEY")) throw new Error("That holds a private key. Paste the certificate alone.");
  return pem;
}
