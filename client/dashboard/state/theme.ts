import { effect, signal } from "@preact/signals";
import { persisted } from "./persisted.ts";

export type Theme = "dark" | "light";

const chosen = persisted("localStorage", "theme");

/** Changes after the page's tokens have, so that whoever draws on a canvas can read them. */
export const theme = signal<Theme>("dark");

/** Follows the system's theme until the user chooses one. */
export function followTheme(): void {
  const query = matchMedia("(prefers-color-scheme: light)");
  const systemIsLight = signal(query.matches);
  query.addEventListener("change", () => {
    systemIsLight.value = query.matches;
  });
  effect(() => {
    const next = (chosen.value ? chosen.value === "light" : systemIsLight.value) ? "light" : "dark";
    document.documentElement.dataset.theme = next;
    theme.value = next;
  });
}

export function toggleTheme(): void {
  chosen.value = theme.value === "dark" ? "light" : "dark";
}
