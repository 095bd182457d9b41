import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { nameOfCode, usePlaces } from "../../map/places.ts";
import { Button } from "../../ui/button.tsx";
import { TextField } from "../../ui/fields.tsx";

const MOST_SUGGESTIONS = 6;

export function PlaceNames({ codes }: { codes: readonly string[] }): JSX.Element {
  const { value: places } = usePlaces();
  return <>{codes.map((code) => nameOfCode(places, code)).join("; ")}</>;
}

interface PlacesFieldProps {
  label: string;
  hint: string;
  value: readonly string[];
  onChange: (codes: string[]) => void;
}

/** Chooses SAME codes by name. A code itself can be typed too, for waters and the nation. */
export function PlacesField({ label, hint, value, onChange }: PlacesFieldProps): JSX.Element {
  const { value: places, error } = usePlaces();
  const [query, setQuery] = useState("");
  const typed = /^\d{6}$/.test(query.trim()) ? [query.trim()] : [];
  const found = [...new Set([...typed, ...(places?.search(query) ?? []).map(({ code }) => code)])];
  const suggestions = found.filter((code) => !value.includes(code)).slice(0, MOST_SUGGESTIONS);
  const nothing = places && query.trim() !== "" && found.length === 0 ? "No place has that name." : undefined;

  const holder = useRef<HTMLDivElement>(null);
  // The button that was pressed is about to go, and would take the focus with it.
  function choose(codes: string[]): void {
    onChange(codes);
    setQuery("");
    holder.current?.querySelector("input")?.focus();
  }
  // Enter takes the first suggestion. It must not save the form without the place that was typed.
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    if (suggestions[0]) choose([...value, suggestions[0]]);
  }

  return (
    <div class="stack tight" ref={holder} onKeyDown={onKeyDown}>
      <TextField
        label={label}
        hint={hint}
        error={error?.message ?? nothing}
        type="search"
        placeholder="A state, a county or a SAME code"
        value={query}
        onChange={setQuery}
      />
      {suggestions.length > 0 && (
        <div class="row">
          {suggestions.map((code) => (
            <Button
              key={code}
              small
              kind="quiet"
              icon="plus"
              label={`Add ${nameOfCode(places, code)}`}
              onClick={() => choose([...value, code])}
            >
              {nameOfCode(places, code)}
            </Button>
          ))}
        </div>
      )}
      {value.length > 0 && (
        <div class="row">
          {value.map((code) => (
            <Button
              key={code}
              small
              icon="close"
              label={`Remove ${nameOfCode(places, code)}`}
              onClick={() => choose(value.filter((each) => each !== code))}
            >
              {nameOfCode(places, code)}
            </Button>
          ))}
        </div>
      )}
    </div>
  );
}
