import { loadConfig } from "../../server/input/configs/load-config.ts";
import { simulate } from "../../server/runs/rehearsal/simulate.ts";
import { HOUR_MS, isoTime } from "../../shared/time/units.ts";
import { EPOCH_MS, only } from "./headless.ts";

export const hour = (hours: number) => isoTime(EPOCH_MS + hours * HOUR_MS);
export const outage = (target: string, fromHours: number, untilHours: number) => ({
  target,
  fromMs: EPOCH_MS + fromHours * HOUR_MS,
  untilMs: EPOCH_MS + untilHours * HOUR_MS,
});
export const FAULTLESS = { loops: Array(4).fill({ darkS: 0, overlapS: 0 }), outsideLoopS: 0, alarms: [] };
export const presets = new Map(
  ["n4", "n4-flight", "tundra", "molniya"].map((name) => [name, { ...loadConfig(name), tickS: 3600 }]),
);
export const handoversIn = (events, loop = "L1") =>
  only(events, "handover")
    .filter((event) => event.loop === loop)
    .map(({ time, outgoing, incoming }) => `${time} ${outgoing} ${incoming}`);

export function started(preset: string, more = {}) {
  const run = simulate({ ...presets.get(preset), ...more });
  const events = [];
  run.events$.subscribe((event) => events.push(event));
  return { run, events };
}
