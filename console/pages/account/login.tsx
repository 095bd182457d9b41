import type { JSX } from "preact";
import { useLocation } from "preact-iso/router";
import { useEffect } from "preact/hooks";
import { LoggedIn } from "./logged-in.tsx";

export default function LoginPage(): JSX.Element {
  return <LoggedIn>{({ user }) => <Onward to={user.holds.length > 0 ? "/account" : "/"} />}</LoggedIn>;
}

function Onward({ to }: { to: string }): null {
  const { route } = useLocation();
  useEffect(() => route(to, true), []);
  return null;
}
