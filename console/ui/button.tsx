import type { ComponentChildren, JSX } from "preact";
import { Icon, type IconName } from "./icon.tsx";

interface ButtonProps {
  /** `send` takes the mode's colour, and is kept for what puts a message out. */
  kind?: "primary" | "danger" | "quiet" | "send";
  type?: "button" | "submit";
  icon?: IconName;
  small?: boolean;
  /** Needed when there is only an icon. */
  label?: string;
  pressed?: boolean;
  disabled?: boolean;
  /** Ignores clicks but, unlike `disabled`, keeps the focus. */
  busy?: boolean;
  onClick?: () => void;
  children?: ComponentChildren;
}

/** A link that looks like one is `<a class="button">`. */
export function Button(props: ButtonProps): JSX.Element {
  const {
    kind = "",
    type = "button",
    icon,
    small,
    label,
    pressed,
    disabled,
    busy,
    onClick,
    children,
  } = props;
  function click(event: MouseEvent): void {
    // The second half of a double click must not land on a confirmation that the first half opened.
    if (busy || (kind === "send" && event.detail > 1)) event.preventDefault();
    else onClick?.();
  }
  return (
    <button
      type={type}
      class={`button ${kind} ${small ? "small" : ""}`}
      aria-label={label}
      title={children ? undefined : label}
      aria-pressed={pressed}
      aria-disabled={busy || undefined}
      disabled={disabled}
      onClick={click}
    >
      {busy ? <span class="spinner" /> : icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

interface FileButtonProps {
  accept?: string;
  onFile: (file: File) => void;
  children: ComponentChildren;
}

export function FileButton({ accept, onFile, children }: FileButtonProps): JSX.Element {
  function choose({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const file = input.files?.[0];
    if (file) onFile(file);
    // So that the same file can be chosen again once it is mended.
    input.value = "";
  }
  return (
    <label class="button">
      <Icon name="upload" /> {children}
      <input class="unseen" type="file" accept={accept} onChange={choose} />
    </label>
  );
}
