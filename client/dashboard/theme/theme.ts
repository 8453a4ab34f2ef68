import { signal } from "@preact/signals";

export type Theme = "dark" | "light";

const STORAGE_KEY = "loopkeeper.theme";

/** Changes after the page's tokens have, so that whoever draws on a canvas can read them. */
export const theme = signal<Theme>("dark");

function apply(next: Theme): void {
  document.documentElement.dataset.theme = next;
  theme.value = next;
}

function chosenTheme(): Theme | undefined {
  try {
    const stored = localStorage.getItem(STORAGE_KEY);
    return stored === "dark" || stored === "light" ? stored : undefined;
  } catch {
    return undefined;
  }
}

/** Follows the system's theme until the user chooses one. */
export function followTheme(): void {
  const light = matchMedia("(prefers-color-scheme: light)");
  const follow = (): void => apply(chosenTheme() ?? (light.matches ? "light" : "dark"));
  light.addEventListener("change", follow);
  follow();
}

export function toggleTheme(): void {
  apply(theme.value === "dark" ? "light" : "dark");
  try {
    localStorage.setItem(STORAGE_KEY, theme.value);
  } catch {
    // A kiosk may forbid storage; the choice then lasts as long as the page.
  }
}
