import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { request } from "../../api.ts";
import { download } from "../../download.ts";
import { useAction } from "../../hooks.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Failure, Notice } from "../../ui/states.tsx";

/** The console never plays the tones: a speaker near a receiver is enough to set it off. */
export function AudioDownload({ xml }: { xml: string }): JSX.Element {
  const [asking, setAsking] = useState(false);
  const [tonesOnly, setTonesOnly] = useState(false);
  const save = useAction(async () => {
    const response = await request("/api/v1/audio", { body: { xml } });
    download("eas-do-not-play-aloud.wav", await response.blob());
    setTonesOnly(response.headers.get("tocsin-audio-source") === "none");
    setAsking(false);
  });
  return (
    <>
      <Button small icon="download" onClick={() => setAsking(true)}>
        Download EAS audio…
      </Button>
      {tonesOnly && (
        <Notice tone="warn">
          The file holds only the tones: the alert embeds no recording, and the hub could not speak its text.
        </Notice>
      )}
      {asking && (
        <Dialog title="Download EAS audio" onClose={() => setAsking(false)}>
          <Notice tone="warn" title="These tones trigger real EAS receivers and weather radios">
            Do not play the file aloud or on the air, except as an authorized alert or test (47 CFR 11.45).
          </Notice>
          <p>The message is sent to this hub to make the file. It is not stored or posted.</p>
          <Failure error={save.error} />
          <div class="actions">
            <Button onClick={() => setAsking(false)}>Close without downloading</Button>
            <Button kind="primary" icon="download" busy={save.busy} onClick={save.run}>
              Download the file
            </Button>
          </div>
        </Dialog>
      )}
    </>
  );
}
