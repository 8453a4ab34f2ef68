import "./notices.css";
import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { elementAges } from "../../../../shared/orbit/element-age.ts";
import { MINUTE_MS, SECOND_MS } from "../../../../shared/time/units.ts";
import type { PanelProps } from "../../controls/panel.tsx";
import { StatusText } from "../../controls/status-text.tsx";
import { overridesOf, summariseOverrides } from "../../wording/overrides.ts";
import type { Status } from "../../wording/states.ts";
import { elementNotice } from "./element-notice.ts";

/** What holds whether or not a loop shows it yet: the standing overrides, and the age of the elements. */
export function Notices({ store, run: { scene } }: PanelProps): VNode | null {
  const nowMs = useComputed(() => Math.floor(store.timeMs.value / SECOND_MS) * SECOND_MS).value;
  const elements = useMemo(
    () => elementNotice(elementAges(scene.orbits, nowMs)),
    [scene, Math.floor(nowMs / MINUTE_MS)],
  );
  const overrides = summariseOverrides(overridesOf(store.rules.value, scene, nowMs), scene);
  const notices = overrides.map((text): Status => ({ text, tone: "caution" })).concat(elements ?? []);
  if (notices.length === 0) return null;
  return (
    <ul class="notices" aria-label="Standing conditions">
      {notices.map((notice) => (
        <li key={notice.text}>
          <StatusText badge {...notice} />
        </li>
      ))}
    </ul>
  );
}
