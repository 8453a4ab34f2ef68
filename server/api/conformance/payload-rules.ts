import { SECOND_MS } from "../../../shared/time/units.ts";
import { type MockServer, Violation } from "./mock-server.ts";
import {
  expectSteady,
  reported,
  schedule,
  sendSchedule,
  switchOn,
  timeSwitch,
  windowIn,
} from "./payload-steps.ts";
import type { ConformanceRule } from "./rule.ts";

/** The protocol has an adapter give up a link on which nothing has come for about 3 s. */
const SILENCE_MS = 4 * SECOND_MS;

async function windows(mock: MockServer): Promise<string> {
  const window = windowIn(mock, 2, 4);
  const { mark } = mock;
  await schedule(mock, [windowIn(mock, -9, -5), window]);
  const onErrorMs = await timeSwitch(mock, true, window.startMs, mark);
  const on = await reported(mock, true, mark, "it did not come on");
  if (on.window !== window.id) throw new Violation("its telemetry does not name the window");
  const offErrorMs = await timeSwitch(mock, false, window.endMs, mock.received.indexOf(on));
  return `seen on after ${onErrorMs.toFixed(1)} ms, off after ${offErrorMs.toFixed(1)} ms`;
}

async function withdrawal(mock: MockServer): Promise<void> {
  for (const muted of [false, true]) {
    await switchOn(mock);
    const { mark } = mock;
    await schedule(mock, [], muted);
    await reported(
      mock,
      false,
      mark,
      `it stayed on when its window was withdrawn${muted ? " by a mute" : ""}`,
    );
  }
}

async function generations(mock: MockServer): Promise<void> {
  mock.generation += 2;
  await schedule(mock, []);
  const { mark } = mock;
  sendSchedule(mock, mock.generation - 1, [windowIn(mock, -2)]);
  await expectSteady(mock, false, mark, "it obeyed a schedule that was older than the one it held");
}

async function duplicates(mock: MockServer): Promise<void> {
  const window = await switchOn(mock, windowIn(mock, -2, 3));
  const { mark } = mock;
  sendSchedule(mock, mock.generation, [window]);
  await schedule(mock, [window]);
  await mock.sleepUntil(window.endMs);
  const off = await reported(mock, false, mark, "it did not go off after its window was sent again");
  if (off.arrivedMs < window.endMs - mock.toleranceMs)
    throw new Violation("it went off when its window was sent again");
  await schedule(mock, [window]);
  await expectSteady(mock, false, mock.received.indexOf(off), "it ran a window twice");
}

async function rate(mock: MockServer): Promise<void> {
  const window = windowIn(mock, 2, 3);
  await schedule(mock, [window]);
  mock.setRate(0);
  const { mark } = mock;
  for (const _ of [1, 2]) await expectSteady(mock, false, mark, "it came on while the clock was paused");
  mock.setRate(0.5);
  await timeSwitch(mock, true, window.startMs, mark);
}

async function jump(mock: MockServer): Promise<void> {
  await switchOn(mock);
  const { mark } = mock;
  // The new time is inside the old window, so only the change of era tells the adapter to drop it.
  mock.jump(1, mock.now());
  await reported(mock, false, mark, "it kept a window from before the jump");
}

async function reconnect(mock: MockServer): Promise<void> {
  mock.generation += 100;
  await schedule(mock, [windowIn(mock, 1)]);
  mock.cut();
  await mock.reconnected();
  await reported(mock, true, mock.mark, "it missed a window that it had accepted before the link was cut");
  const { mark } = mock;
  await schedule(mock, []).catch(() => {
    throw new Violation("it ignored a schedule whose generation began afresh with the connection");
  });
  await reported(mock, false, mark, "it stayed on after the first schedule of the new connection");
}

async function loss(mock: MockServer): Promise<string | undefined> {
  const window = await switchOn(mock, windowIn(mock, -2, 2));
  mock.reachable = false;
  mock.cut();
  await mock.sleepUntil(window.endMs + 2 * mock.beatMs);
  const { mark } = mock;
  await mock.reconnected();
  const { transmitting, sinceMs } = await mock.first(
    "telemetry",
    mark,
    "it sent no telemetry after reconnecting",
  );
  if (transmitting !== false)
    throw new Violation("it was still on after its window had ended without a server");
  if (sinceMs === undefined) return "it gives no sinceMs, so when it went off is not known";
  const lateMs = Math.round(sinceMs - window.endMs);
  if (lateMs > mock.toleranceMs)
    throw new Violation(`without a server it went off ${lateMs} ms after its window's end`);
  return undefined;
}

async function silence(mock: MockServer): Promise<void> {
  await switchOn(mock);
  mock.setRate(0);
  mock.silent = true;
  const { mark } = mock;
  const complaint = "it held on to a link on which nothing came";
  await mock.until(() => mock.all("hello", mark).length > 0, complaint, SILENCE_MS);
  await reported(
    mock,
    false,
    mark,
    "it stayed on after losing a paused server, where its window would never end",
  );
}

async function lockstep(mock: MockServer): Promise<void> {
  mock.cut();
  mock.stepped = true;
  mock.jump(0);
  await mock.reconnected();
  const window = windowIn(mock, 10, 20);
  await schedule(mock, [window]);
  const { startMs, endMs } = window;
  for (const [id, timeMs] of [startMs - 1, startMs, endMs - 1, endMs].entries()) {
    const { mark } = mock;
    mock.send({ type: "advance", id, timeMs, report: true });
    const answer = await mock.first("reached", mark, 'no "reached" came', (reached) => reached.id === id);
    const last = mock.received
      .slice(0, mock.received.indexOf(answer))
      .findLast(({ type }) => type === "telemetry");
    const on = timeMs >= startMs && timeMs < endMs;
    if (last?.type !== "telemetry" || last.transmitting !== on)
      throw new Violation(`it had not reported being ${on ? "on" : "off"} when it answered "reached"`);
  }
}

async function bye(mock: MockServer): Promise<void> {
  await switchOn(mock);
  const { mark } = mock;
  mock.send({ type: "bye", reason: "this is part of the check.", retry: true });
  await reported(mock, false, mark, "it stayed on").finally(() => mock.cut());
}

export const PAYLOAD_RULES: readonly ConformanceRule[] = [
  { name: "windows", demand: "is on from a window's start to its end, and at no other time", check: windows },
  { name: "withdrawal", demand: "goes off when a schedule leaves its window out", check: withdrawal },
  { name: "generations", demand: "ignores an older schedule", check: generations },
  { name: "duplicates", demand: "neither breaks nor repeats a window that is sent again", check: duplicates },
  { name: "rate", demand: "follows a pause and a change of rate", check: rate },
  { name: "jump", demand: "drops its windows when the era changes", check: jump },
  {
    name: "reconnect",
    demand: "comes back with its windows, and counts generations afresh",
    check: reconnect,
  },
  { name: "loss", demand: "mutes at its window's end without a server", check: loss },
  { name: "silence", demand: "gives up a silent link, and mutes if the clock was paused", check: silence },
  { name: "lockstep", demand: "when stepped, switches and reports before it answers", check: lockstep },
  { name: "bye", demand: "mutes when the server says bye", check: bye },
];
