import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { type Field, hashOf, parseUrlState, type UrlState } from "./url-state.ts";

/** Browsers limit how often a page may rewrite its URL, and a drag changes the selection on every move. */
const WRITE_DELAY_MS = 200;

const urlState = signal<UrlState>({});
const fields = new Map<Field, ReadonlySignal<string | undefined>>();
let writing: ReturnType<typeof setTimeout> | undefined;

/** Reads one field of the URL, and subscribes to it alone. */
export function selected(field: Field): string | undefined {
  const value = fields.get(field) ?? computed(() => urlState.value[field]);
  fields.set(field, value);
  return value.value;
}

/** The field's value if it is one of the choices, or else the first of them. */
export function selectedOf<Choice extends string>(
  field: Field,
  choices: readonly [Choice, ...Choice[]],
): Choice {
  return choices.find((choice) => choice === selected(field)) ?? choices[0];
}

/** Changes the selection. Another view is a step in the browser's history. */
export function select(change: UrlState): void {
  const before = urlState.peek();
  const after = { ...before, ...change };
  urlState.value = after;
  clearTimeout(writing);
  if (after.view === before.view) {
    writing = setTimeout(() => history.replaceState(null, "", hashOf(after)), WRITE_DELAY_MS);
  } else {
    history.replaceState(null, "", hashOf(before));
    history.pushState(null, "", hashOf(after));
  }
}

export function followUrl(): void {
  const read = (): void => {
    clearTimeout(writing);
    urlState.value = parseUrlState(location.hash);
  };
  addEventListener("popstate", read);
  read();
}
