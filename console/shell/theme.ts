import { Shared } from "../shared.ts";
import { recall, remember } from "../storage.ts";

export type Theme = "light" | "dark";

const device = matchMedia("(prefers-color-scheme: dark)");

function wanted(): Theme {
  const chosen = recall("theme");
  if (chosen === "light" || chosen === "dark") return chosen;
  return device.matches ? "dark" : "light";
}

/** The device's, until the user chooses. */
export const theme = new Shared(wanted());

export function chooseTheme(choice: Theme): void {
  remember("theme", choice);
  theme.set(choice);
}

function apply(): void {
  document.documentElement.dataset["theme"] = theme.value;
}

apply();
theme.subscribe(apply);
device.addEventListener("change", () => theme.set(wanted()));
