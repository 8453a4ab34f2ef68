import { DARK_HORIZON_MS } from "../../../../shared/protocol/dark-time.ts";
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
import { ephemerisNotice } from "./ephemeris-notice.ts";

/** What holds whether or not a loop shows it yet: the standing overrides, the outages, and the age or the end of the orbits. */
export function Notices({ store, run: { scene } }: PanelProps): VNode | null {
  const nowMs = useComputed(() => Math.floor(store.timeMs.value / SECOND_MS) * SECOND_MS).value;
  const elements = useMemo(
    () => elementNotice(elementAges(scene.orbits, nowMs)) ?? ephemerisNotice(scene.orbits, nowMs),
    [scene, Math.floor(nowMs / MINUTE_MS)],
  );
  const near = overridesOf(store.rules.value, scene, nowMs).filter(
    ({ fromMs = nowMs }) => fromMs <= nowMs + DARK_HORIZON_MS,
  );
  const overrides = summariseOverrides(near, scene);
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
