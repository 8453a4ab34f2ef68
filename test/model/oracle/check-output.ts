import { worstGsoSeparationDeg } from "../../../shared/orbit/gso-separation.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { isoTime } from "../../../shared/time/units.ts";
import type { ModelDevice } from "../bench/model-device.ts";
import { constellationOf, isWithin, MARGIN_MS, nearestPass, passOf, STATION } from "../scenes.ts";
import { TIMER_MS } from "./allowances.ts";
import type { HoldLedger } from "./hold-ledger.ts";
import { Violation } from "./violation.ts";
import type { WatchedRun } from "./watched-run.ts";

const FLOAT_ERROR_MS = 0.01;

function isClearOfGso(scene: Scene, satellite: string, timeMs: number) {
  const state = constellationOf(scene).stateOf(satellite, timeMs);
  return state !== undefined && worstGsoSeparationDeg(state.positionKm) >= scene.safety.minGsoSeparationDeg;
}

/** A real output is on, or about to be. It has had `graceMs` of wall time to follow each order. */
export function checkOn(
  device: ModelDevice,
  graceMs: number,
  ledger: HoldLedger,
  live: WatchedRun | undefined,
) {
  const { id, orders, radio } = device;
  const nowMs = performance.now();
  for (const { cause, bindsFromMs = Infinity } of ledger.of(id)) {
    if (nowMs >= bindsFromMs + graceMs) throw new Violation(`on against a hold (${cause})`, `${id} is on`);
  }
  if (nowMs < orders.changedMs + graceMs) return;
  // In lockstep a device that the server has forgotten to step would otherwise never reach the end of its window.
  const inStep = live && device.connected && orders.anchor?.era === live.era;
  const timeMs = inStep ? Math.max(orders.timeMs, live.schedulerMs) : orders.timeMs;
  const lateMs = (TIMER_MS + radio.latencyMs) * orders.rate + FLOAT_ERROR_MS;
  const violation = (rule: string) => new Violation(rule, `${id} is on at ${isoTime(timeMs)}`);
  if (
    !orders.spans.some(({ startMs, endMs }) => startMs <= timeMs + FLOAT_ERROR_MS && timeMs < endMs + lateMs)
  )
    throw violation("on outside its accepted orders");
  const { scene } = orders;
  if (id === STATION || !scene || isWithin(nearestPass(scene, id, timeMs), timeMs, MARGIN_MS + lateMs))
    return;
  const isClear = isClearOfGso(scene, id, timeMs + 1) || isClearOfGso(scene, id, timeMs - lateMs - 1);
  if (!ledger.stretched || !isClear) throw violation("on outside its pass");
}

/** A simulated payload obeys a hold within the instant, unless a fault that may keep it on has been injected. */
export function checkBuiltIns({ holds }: HoldLedger, { server, impaired, faulty }: WatchedRun) {
  for (const { device, cause, knownToServer } of holds) {
    if (!server.builtIns.get(device)?.on || !knownToServer || cause === "scenario's end") continue;
    if (impaired.has(device) || (faulty.has(device) && !cause.includes("mute"))) continue;
    throw new Violation(`on against a hold (${cause})`, `the simulated ${device} is on`);
  }
}

/** Without this, a product that never switched anything on would pass. */
export function mustBeOn(
  { id, connected }: ModelDevice,
  devices: readonly ModelDevice[],
  ledger: HoldLedger,
  { run, scene, server, impaired, timeMs }: WatchedRun,
) {
  if (server.run !== run || timeMs >= run.stats.endMs || !connected || impaired.has(id)) return false;
  if (ledger.stretched || ledger.doubted.has(id) || ledger.of(id).length > 0) return false;
  const pass = passOf(scene, id, timeMs);
  if (!pass || !isWithin(pass, timeMs, -MARGIN_MS)) return false;
  if (id !== STATION) return true;
  const holder = devices.find((device) => device.id === pass.satellite);
  const lit = server.builtIns.get(pass.satellite)?.on ?? (holder?.connected && holder.radio.on);
  return lit === true && !impaired.has(pass.satellite);
}
