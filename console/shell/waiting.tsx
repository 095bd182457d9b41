import type { JSX } from "preact";
import { useInterval, useLoad } from "../hooks.ts";
import { lastVouched, listDrafts } from "../pages/drafts/calls.ts";
import { cogsWith, session } from "../session.ts";
import { useShared } from "../shared.ts";

const REFRESH_MS = 5000;

/** How many drafts wait for this user's approval, on whatever page they are. */
export function Waiting(): JSX.Element | null {
  const ids = cogsWith(useShared(session), "approve").map(({ id }) => id);
  const { value: count, reload } = useLoad(async () => {
    const lists = await Promise.all(ids.map((id) => listDrafts(id)));
    return lists.flat().filter(({ steps }) => steps.includes("approve")).length;
  }, [ids.join(), useShared(lastVouched)]);
  useInterval(reload, REFRESH_MS);
  if (!count) return null;
  return (
    <span class="waiting">
      {count} <span class="unseen">to approve</span>
    </span>
  );
}
