import type { JSX } from "preact";
import { Button } from "../../ui/button.tsx";

interface SwitcherProps {
  noun: "Area" | "Part";
  count: number;
  at: number;
  onPick: (at: number) => void;
  onRemove?: (() => void) | undefined;
}

/** Chooses which of several areas or parts is being edited. */
export function Switcher({ noun, count, at, onPick, onRemove }: SwitcherProps): JSX.Element {
  return (
    <div class="row apart">
      <div class="tabs" role="group" aria-label={`${noun}s`}>
        {Array.from({ length: count }, (_, index) => (
          <button key={index} type="button" aria-pressed={index === at} onClick={() => onPick(index)}>
            {noun} {index + 1}
          </button>
        ))}
      </div>
      {onRemove && (
        <Button small kind="quiet" onClick={onRemove}>
          Remove {noun.toLowerCase()} {at + 1}
        </Button>
      )}
    </div>
  );
}
