import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { TransmitWindow } from "../../../shared/protocol/adapter.ts";
import { type MockServer, type Received, Violation } from "./mock-server.ts";

/** In beats: long enough to outlast any rule. */
const LONG = 1000;

/** A window between two instants, counted in beats from now. */
export function windowIn(mock: MockServer, fromBeats: number, toBeats = LONG): TransmitWindow {
  const at = (beats: number): number => Math.round(mock.now() + beats * mock.beatMs);
  return { id: `L1/check/${randomUUID()}`, loop: "L1", startMs: at(fromBeats), endMs: at(toBeats) };
}

export function sendSchedule(
  mock: MockServer,
  generation: number,
  windows: TransmitWindow[],
  muted = false,
): void {
  mock.send({ type: "schedule", generation, issuedMs: mock.now(), windows, muted });
}

/** Sends the next schedule, and waits until it is accepted. */
export async function schedule(mock: MockServer, windows: TransmitWindow[], muted = false): Promise<void> {
  const { mark } = mock;
  const generation = ++mock.generation;
  sendSchedule(mock, generation, windows, muted);
  const complaint = `it did not accept schedule ${generation}`;
  await mock.first("accepted", mark, complaint, (answer) => answer.generation === generation);
}

export function reported(
  mock: MockServer,
  on: boolean,
  from: number,
  complaint: string,
): Promise<Received<"telemetry">> {
  return mock.first("telemetry", from, complaint, ({ transmitting }) => transmitting === on);
}

/** Switches the payload on, with a window that is already open. */
export async function switchOn(mock: MockServer, window = windowIn(mock, -2)): Promise<TransmitWindow> {
  const { mark } = mock;
  await schedule(mock, [window]);
  await reported(mock, true, mark, "it did not come on for a window that was already open");
  return window;
}

/** Checks that the transmitter stays as it is for one beat, and until the next report after that. */
export async function expectSteady(
  mock: MockServer,
  on: boolean,
  from: number,
  complaint: string,
): Promise<void> {
  await sleep(mock.beatMs);
  await mock.first("telemetry", mock.mark, "it stopped reporting");
  if (mock.all("telemetry", from).some(({ transmitting }) => transmitting !== on))
    throw new Violation(complaint);
}

/** Waits for a switch, and judges it by when its report arrived. Gives the error in wall time. */
export async function timeSwitch(
  mock: MockServer,
  on: boolean,
  dueMs: number,
  from: number,
): Promise<number> {
  const [verb, edge] = on ? ["come on", "start"] : ["go off", "end"];
  await mock.sleepUntil(dueMs);
  const { arrivedMs } = await reported(mock, on, from, `it did not ${verb} at the window's ${edge}`);
  const errorMs = (arrivedMs - dueMs) / mock.anchor.rate;
  if (Math.abs(errorMs) <= mock.toleranceMs) return errorMs;
  const miss = `${Math.round(Math.abs(errorMs))} ms ${errorMs < 0 ? "before" : "after"}`;
  throw new Violation(`it was seen to ${verb} ${miss} the window's ${edge}`);
}

export async function resetPayload(mock: MockServer): Promise<void> {
  const { mark } = mock;
  await schedule(mock, []);
  const isOff = ({ transmitting, anchor }: Received<"telemetry">): boolean =>
    transmitting === false && anchor === mock.anchor.id;
  await mock.first("telemetry", mark, "it does not report being off without a window", isOff);
}
