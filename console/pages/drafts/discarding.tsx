import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useAction } from "../../hooks.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Failure } from "../../ui/states.tsx";

export function DiscardButton({ onDiscard }: { onDiscard: () => Promise<void> }): JSX.Element {
  const [asking, setAsking] = useState(false);
  const discard = useAction(onDiscard);
  const close = (): void => setAsking(false);
  return (
    <>
      <Button onClick={() => setAsking(true)}>Discard…</Button>
      {asking && (
        <Dialog title="Discard this draft?" onClose={close}>
          <p>Nothing is sent, and the draft cannot be taken up again.</p>
          <Failure error={discard.error} />
          <div class="actions">
            <Button onClick={close}>Keep it</Button>
            <Button kind="danger" busy={discard.busy} onClick={discard.run}>
              Discard the draft
            </Button>
          </div>
        </Dialog>
      )}
    </>
  );
}
