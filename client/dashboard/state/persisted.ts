import { type Signal, signal } from "@preact/signals";

/** A setting that the browser keeps. A kiosk may forbid storage; it then lasts as long as the page. */
export function persisted(area: "localStorage" | "sessionStorage", name: string): Signal<string> {
  const key = `loopkeeper.${name}`;
  const setting = signal("");
  try {
    const storage = globalThis[area];
    setting.value = storage.getItem(key) ?? "";
    setting.subscribe((value) => {
      try {
        if (value) storage.setItem(key, value);
        else storage.removeItem(key);
      } catch {}
    });
  } catch {}
  return setting;
}
