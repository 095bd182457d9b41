import type { JSX } from "preact";
import { useLocation } from "preact-iso/router";
import { NAVIGATION } from "../routes.ts";
import { settings } from "../settings.ts";
import { useShared } from "../shared.ts";
import { Icon } from "../ui/icon.tsx";
import { AccountLinks } from "./account.tsx";
import { chooseTheme, theme } from "./theme.ts";
import { Waiting } from "./waiting.tsx";

const MODES = {
  sandbox: { name: "Sandbox", meaning: "Practice only. Nothing sent here is real." },
  live: { name: "Live", meaning: "Alerts sent from here are real." },
};

export function Header(): JSX.Element {
  const { path } = useLocation();
  const other = useShared(theme) === "dark" ? "light" : "dark";
  const { name, meaning } = MODES[settings.mode];
  return (
    <header class="masthead">
      <a class="skip" href="#main">
        Skip to the page
      </a>
      <p class="mode">
        <span>
          <strong>{name}</strong> {meaning}
        </span>
      </p>
      <div class="bar">
        <a class="brand" href="/">
          <Icon name="bell" /> Tocsin
        </a>
        <nav aria-label="Main">
          {NAVIGATION.map(({ label, href, icon, current }) => (
            <a key={href} href={href} aria-current={current.test(path) ? "page" : undefined}>
              <Icon name={icon} /> {label}
              {href === "/drafts" && <Waiting />}
            </a>
          ))}
        </nav>
        <div class="tools">
          <AccountLinks />
          <button type="button" aria-label={`Use the ${other} theme`} onClick={() => chooseTheme(other)}>
            <Icon name={other === "dark" ? "moon" : "sun"} />
          </button>
        </div>
      </div>
    </header>
  );
}
