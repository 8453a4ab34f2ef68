import type { Board } from "../../../shared/protocol/board.ts";
import { loopEvidence, satelliteEvidence } from "../../../shared/protocol/board-evidence.ts";
import type { ModelDevice } from "../bench/model-device.ts";
import { hasDevice, STATION } from "../scenes.ts";
import type { HoldLedger } from "./hold-ledger.ts";
import { placed } from "./output-history.ts";
import type { WatchedRun } from "./watched-run.ts";

/** What is really so of a transmitter, and of the server's means to know it. */
interface TrueState {
  readonly id: string;
  readonly on: boolean;
  readonly isReal: boolean;
  /** `hidden`: an injected fault has just broken its link, which the server cannot have noticed yet. */
  readonly link: "sound" | "impaired" | "hidden" | "cut";
}

function trueStates(live: WatchedRun, devices: readonly ModelDevice[], { claimed }: HoldLedger) {
  const { builtIns } = live.server;
  const linkOf = (id: string, connected: boolean): TrueState["link"] => {
    if (live.hidesLinkDown(id)) return "hidden";
    if (!connected) return "cut";
    return live.impaired.has(id) ? "impaired" : "sound";
  };
  const truth: TrueState[] = [];
  for (const [id, { on }] of builtIns) truth.push({ id, on, isReal: false, link: linkOf(id, true) });
  for (const { id, connected, radio } of devices) {
    if (builtIns.has(id) || !hasDevice(live.scene, id) || (id === STATION && !claimed.has(id))) continue;
    truth.push({ id, on: radio.on, isReal: true, link: linkOf(id, connected) });
  }
  return truth;
}

function wrongTransmitter(board: Board, { id, on, isReal, link }: TrueState) {
  const shown =
    id === STATION
      ? board.uplinks.find(({ station }) => station === id)
      : board.transmitters.find(({ satellite }) => satellite === id);
  const state = shown?.state ?? "unknown";
  if (state === "unknown") return link === "sound" ? `${id} reports, and is shown as unknown` : undefined;
  if (link === "cut") return `${id} is cut off, and is shown as ${state}`;
  if (on !== (state === "on")) return `${id} is shown as ${state}, and is not`;
  const evidence = id === STATION ? shown?.evidence : satelliteEvidence(board, id);
  return evidence === (isReal ? "measured" : "simulated") ? undefined : `${id} has the evidence ${evidence}`;
}

/** The first thing that the viewers are told and that is not true. */
export function untruthOnBoard(live: WatchedRun, devices: readonly ModelDevice[], ledger: HoldLedger) {
  const { board } = live.server.feed;
  const truth = trueStates(live, devices, ledger);
  for (const device of truth) {
    const wrong = device.link !== "hidden" && wrongTransmitter(board, device);
    if (wrong) return wrong;
  }
  if (truth.some(({ link }) => link === "hidden")) return undefined;
  const on = truth.filter((device) => device.on && device.id !== STATION).map(({ id }) => id);
  for (const { loop, state, transmitters } of board.occupancy) {
    const evidence = loopEvidence(board, loop);
    const { surely, possibly } = placed(live.scene, on, loop, live.schedulerMs);
    const said = () =>
      `${loop} is shown as ${state} with [${transmitters}] (${evidence}), and has [${surely}]`;
    if (transmitters.some((id) => !on.includes(id))) return said();
    if (state === "unknown" || (state !== "dark" && evidence === "none")) continue;
    if (state !== (["dark", "lit"][transmitters.length] ?? "overlap")) return said();
    if (evidence === "none") continue;
    if (surely.some((id) => !transmitters.includes(id))) return said();
    if (transmitters.some((id) => !possibly.includes(id))) return said();
    const simulated = truth.some(({ id, isReal }) => !isReal && transmitters.includes(id));
    if (simulated && evidence !== "simulated") return said();
  }
  return undefined;
}
