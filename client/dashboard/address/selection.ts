import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { type Address, type Field, hashOf, parseAddress } from "./address.ts";

/** Browsers limit how often a page may rewrite its URL, and a drag changes the selection on every move. */
const WRITE_DELAY_MS = 200;

const address = signal<Address>({});
const fields = new Map<Field, ReadonlySignal<string | undefined>>();
let writing: ReturnType<typeof setTimeout> | undefined;

/** Reads one field of the URL, and subscribes to it alone. */
export function selected(field: Field): string | undefined {
  const value = fields.get(field) ?? computed(() => address.value[field]);
  fields.set(field, value);
  return value.value;
}

/** Changes the selection. Another view is a step in the browser's history. */
export function select(change: Address): void {
  const before = address.peek();
  const after = { ...before, ...change };
  address.value = after;
  clearTimeout(writing);
  if (after.view === before.view) {
    writing = setTimeout(() => history.replaceState(null, "", hashOf(after)), WRITE_DELAY_MS);
  } else {
    history.replaceState(null, "", hashOf(before));
    history.pushState(null, "", hashOf(after));
  }
}

export function followAddress(): void {
  const read = (): void => {
    clearTimeout(writing);
    address.value = parseAddress(location.hash);
  };
  addEventListener("popstate", read);
  read();
}
