import type { JSX } from "preact";
import { connected, request } from "../api.ts";
import { useInterval } from "../hooks.ts";
import { useShared } from "../shared.ts";
import { Icon } from "../ui/icon.tsx";

const RETRY_MS = 2000;

export function ConnectionBanner(): JSX.Element {
  const isConnected = useShared(connected);
  useInterval(() => {
    if (!connected.value) request("/healthz").catch(() => {});
  }, RETRY_MS);
  return (
    <div class="connection" role="alert">
      {!isConnected && (
        <p class="disconnected">
          <Icon name="warning" />
          <span>
            <strong>Disconnected from the hub.</strong> What you see may be out of date. Trying again…
          </span>
        </p>
      )}
    </div>
  );
}
