import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { TransmitWindow } from "../../../shared/protocol/adapter.ts";
import { Breach, type Heard, type Stage } from "./stage.ts";

/** In beats: long enough to outlast any rule. */
const LONG = 1000;

/** A window between two instants, counted in beats from now. */
export function windowIn(stage: Stage, fromBeats: number, toBeats = LONG): TransmitWindow {
  const at = (beats: number): number => Math.round(stage.now() + beats * stage.beatMs);
  return { id: `L1/check/${randomUUID()}`, loop: "L1", startMs: at(fromBeats), endMs: at(toBeats) };
}

export function sendSchedule(
  stage: Stage,
  generation: number,
  windows: TransmitWindow[],
  muted = false,
): void {
  stage.send({ type: "schedule", generation, issuedMs: stage.now(), windows, muted });
}

/** Sends the next schedule, and waits until it is accepted. */
export async function schedule(stage: Stage, windows: TransmitWindow[], muted = false): Promise<void> {
  const { mark } = stage;
  const generation = ++stage.generation;
  sendSchedule(stage, generation, windows, muted);
  const complaint = `it did not accept schedule ${generation}`;
  await stage.first("accepted", mark, complaint, (answer) => answer.generation === generation);
}

export function seen(
  stage: Stage,
  on: boolean,
  from: number,
  complaint: string,
): Promise<Heard<"telemetry">> {
  return stage.first("telemetry", from, complaint, ({ transmitting }) => transmitting === on);
}

/** Puts the payload on, in a window that is already open. */
export async function keyed(stage: Stage, window = windowIn(stage, -2)): Promise<TransmitWindow> {
  const { mark } = stage;
  await schedule(stage, [window]);
  await seen(stage, true, mark, "it did not come on for a window that was already open");
  return window;
}

/** Watches for a beat and up to the report after it. */
export async function stays(stage: Stage, on: boolean, from: number, complaint: string): Promise<void> {
  await sleep(stage.beatMs);
  await stage.first("telemetry", stage.mark, "it stopped reporting");
  if (stage.all("telemetry", from).some(({ transmitting }) => transmitting !== on))
    throw new Breach(complaint);
}

/** Waits for a switch, and judges it by when its report arrived. Gives the error in wall time. */
export async function switches(stage: Stage, on: boolean, dueMs: number, from: number): Promise<number> {
  const [verb, edge] = on ? ["come on", "start"] : ["go off", "end"];
  await stage.reach(dueMs);
  const { arrivedMs } = await seen(stage, on, from, `it did not ${verb} at the window's ${edge}`);
  const errorMs = (arrivedMs - dueMs) / stage.anchor.rate;
  if (Math.abs(errorMs) <= stage.toleranceMs) return errorMs;
  const miss = `${Math.round(Math.abs(errorMs))} ms ${errorMs < 0 ? "before" : "after"}`;
  throw new Breach(`it was seen to ${verb} ${miss} the window's ${edge}`);
}

export async function resetPayload(stage: Stage): Promise<void> {
  const { mark } = stage;
  await schedule(stage, []);
  const isOff = ({ transmitting, anchor }: Heard<"telemetry">): boolean =>
    transmitting === false && anchor === stage.anchor.id;
  await stage.first("telemetry", mark, "it does not report being off without a window", isOff);
}
