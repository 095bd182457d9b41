import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useAction } from "../../hooks.ts";
import { callSession } from "../../session.ts";
import { Button } from "../../ui/button.tsx";
import { Form, TextField } from "../../ui/fields.tsx";
import { Failure, Notice } from "../../ui/states.tsx";

export function PasswordForm(): JSX.Element {
  const [current, setCurrent] = useState("");
  const [password, setPassword] = useState("");
  const [again, setAgain] = useState("");
  const [changed, setChanged] = useState(false);
  const change = useAction(async () => {
    setChanged(false);
    if (password !== again) throw new Error("The two new passwords differ.");
    await callSession("/password", { method: "PUT", body: { current, password } });
    for (const clear of [setCurrent, setPassword, setAgain]) clear("");
    setChanged(true);
  });
  const secret = { type: "password", required: true, autocomplete: "new-password" } as const;

  return (
    <Form onSubmit={change.run}>
      <TextField
        {...secret}
        label="Current password"
        value={current}
        onChange={setCurrent}
        autocomplete="current-password"
      />
      <TextField
        {...secret}
        label="New password"
        hint="At least 12 characters. A few unrelated words do well."
        value={password}
        onChange={setPassword}
      />
      <TextField {...secret} label="New password again" value={again} onChange={setAgain} />
      <Failure error={change.error} />
      {changed && (
        <div role="alert">
          <Notice tone="good">Your password is changed, and your other sessions have ended.</Notice>
        </div>
      )}
      <div class="actions">
        <Button kind="primary" type="submit" busy={change.busy}>
          Change password
        </Button>
      </div>
    </Form>
  );
}
