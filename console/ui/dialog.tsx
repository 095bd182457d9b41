import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "./button.tsx";

interface DialogProps {
  title: string;
  wide?: boolean;
  onClose: () => void;
  /** End with `<div class="actions">` for the buttons. */
  children: ComponentChildren;
}

/** Open for as long as it is rendered. The browser holds the focus inside, and gives it back. */
export function Dialog({ title, wide, onClose, children }: DialogProps): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const element = dialog.current!;
    element.showModal();
    return () => element.close();
  }, []);
  return (
    <dialog ref={dialog} class={wide ? "wide" : undefined} aria-labelledby={id} onCancel={onClose}>
      <div class="card-head">
        <h2 id={id}>{title}</h2>
        <Button kind="quiet" small icon="close" label="Close" onClick={onClose} />
      </div>
      <div class="card-body stack">{children}</div>
    </dialog>
  );
}
