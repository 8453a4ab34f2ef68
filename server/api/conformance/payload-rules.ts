import { SECOND_MS } from "../../../shared/time/units.ts";
import { keyed, schedule, seen, sendSchedule, stays, switches, windowIn } from "./payload-moves.ts";
import type { Rule } from "./rule.ts";
import { Breach, type Stage } from "./stage.ts";

/** The protocol has an adapter give up a link on which nothing has come for about 3 s. */
const SILENCE_MS = 4 * SECOND_MS;

async function windows(stage: Stage): Promise<string> {
  const window = windowIn(stage, 2, 4);
  const { mark } = stage;
  await schedule(stage, [windowIn(stage, -9, -5), window]);
  const onErrorMs = await switches(stage, true, window.startMs, mark);
  const on = await seen(stage, true, mark, "it did not come on");
  if (on.window !== window.id) throw new Breach("its telemetry does not name the window");
  const offErrorMs = await switches(stage, false, window.endMs, stage.heard.indexOf(on));
  return `seen on after ${onErrorMs.toFixed(1)} ms, off after ${offErrorMs.toFixed(1)} ms`;
}

async function withdrawal(stage: Stage): Promise<void> {
  for (const muted of [false, true]) {
    await keyed(stage);
    const { mark } = stage;
    await schedule(stage, [], muted);
    await seen(stage, false, mark, `it stayed on when its window was withdrawn${muted ? " by a mute" : ""}`);
  }
}

async function generations(stage: Stage): Promise<void> {
  stage.generation += 2;
  await schedule(stage, []);
  const { mark } = stage;
  sendSchedule(stage, stage.generation - 1, [windowIn(stage, -2)]);
  await stays(stage, false, mark, "it obeyed a schedule that was older than the one it held");
}

async function duplicates(stage: Stage): Promise<void> {
  const window = await keyed(stage, windowIn(stage, -2, 3));
  const { mark } = stage;
  sendSchedule(stage, stage.generation, [window]);
  await schedule(stage, [window]);
  await stage.reach(window.endMs);
  const off = await seen(stage, false, mark, "it did not go off after its window was sent again");
  if (off.arrivedMs < window.endMs - stage.toleranceMs)
    throw new Breach("it went off when its window was sent again");
  await schedule(stage, [window]);
  await stays(stage, false, stage.heard.indexOf(off), "it ran a window twice");
}

async function rate(stage: Stage): Promise<void> {
  const window = windowIn(stage, 2, 3);
  await schedule(stage, [window]);
  stage.setRate(0);
  const { mark } = stage;
  for (const _ of [1, 2]) await stays(stage, false, mark, "it came on while the clock was paused");
  stage.setRate(0.5);
  await switches(stage, true, window.startMs, mark);
}

async function jump(stage: Stage): Promise<void> {
  await keyed(stage);
  const { mark } = stage;
  // The new time is inside the old window, so only the era says that it is void.
  stage.jump(1, stage.now());
  await seen(stage, false, mark, "it kept a window from before the jump");
}

async function reconnect(stage: Stage): Promise<void> {
  stage.generation += 100;
  await schedule(stage, [windowIn(stage, 1)]);
  stage.cut();
  await stage.reconnected();
  await seen(stage, true, stage.mark, "it missed a window that it had accepted before the link was cut");
  const { mark } = stage;
  await schedule(stage, []).catch(() => {
    throw new Breach("it ignored a schedule whose generation began afresh with the connection");
  });
  await seen(stage, false, mark, "it stayed on after the first schedule of the new connection");
}

async function loss(stage: Stage): Promise<string | undefined> {
  const window = await keyed(stage, windowIn(stage, -2, 2));
  stage.reachable = false;
  stage.cut();
  await stage.reach(window.endMs + 2 * stage.beatMs);
  const { mark } = stage;
  await stage.reconnected();
  const { transmitting, sinceMs } = await stage.first(
    "telemetry",
    mark,
    "it sent no telemetry after reconnecting",
  );
  if (transmitting !== false) throw new Breach("it was still on after its window had ended without a server");
  if (sinceMs === undefined) return "it gives no sinceMs, so when it went off is not known";
  const lateMs = Math.round(sinceMs - window.endMs);
  if (lateMs > stage.toleranceMs)
    throw new Breach(`without a server it went off ${lateMs} ms after its window's end`);
  return undefined;
}

async function silence(stage: Stage): Promise<void> {
  await keyed(stage);
  stage.setRate(0);
  stage.silent = true;
  const { mark } = stage;
  const complaint = "it held on to a link on which nothing came";
  await stage.until(() => stage.all("hello", mark).length > 0, complaint, SILENCE_MS);
  await seen(
    stage,
    false,
    mark,
    "it stayed on after losing a paused server, where its window would never end",
  );
}

async function lockstep(stage: Stage): Promise<void> {
  stage.cut();
  stage.stepped = true;
  stage.jump(0);
  await stage.reconnected();
  const window = windowIn(stage, 10, 20);
  await schedule(stage, [window]);
  const { startMs, endMs } = window;
  for (const [id, timeMs] of [startMs - 1, startMs, endMs - 1, endMs].entries()) {
    const { mark } = stage;
    stage.send({ type: "advance", id, timeMs, report: true });
    const answer = await stage.first("reached", mark, 'no "reached" came', (reached) => reached.id === id);
    const last = stage.heard
      .slice(0, stage.heard.indexOf(answer))
      .findLast(({ type }) => type === "telemetry");
    const on = timeMs >= startMs && timeMs < endMs;
    if (last?.type !== "telemetry" || last.transmitting !== on)
      throw new Breach(`it had not reported being ${on ? "on" : "off"} when it answered "reached"`);
  }
}

async function bye(stage: Stage): Promise<void> {
  await keyed(stage);
  const { mark } = stage;
  stage.send({ type: "bye", reason: "this is part of the check.", retry: true });
  await seen(stage, false, mark, "it stayed on").finally(() => stage.cut());
}

export const PAYLOAD_RULES: readonly Rule[] = [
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
