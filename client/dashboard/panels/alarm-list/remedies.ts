import { holderOf } from "../../../../shared/orbit/constellation.ts";
import type { ActionInput } from "../../../../shared/protocol/actions.ts";
import type { Alarm } from "../../../../shared/protocol/alarms.ts";
import type { Board } from "../../../../shared/protocol/board.ts";
import type { EventOf } from "../../../../shared/protocol/events.ts";
import { isCovered, tripOf } from "../../../../shared/protocol/rules.ts";
import { type LoadedScene, namesOf } from "../../../../shared/protocol/targets.ts";
import { type KnownDark, knownDarkOf } from "../../wording/known-dark.ts";

/** The actions that end whatever an operator or a trip has put on a device. */
function undoingHolds(target: string | undefined, { rules }: Board): ActionInput[] {
  if (target === undefined) return [];
  const undos: ActionInput[] = [];
  if (rules.muted.includes(target) || tripOf(rules, target)) undos.push({ action: "unmute", target });
  if (rules.inhibited.includes(target)) undos.push({ action: "release", target });
  return undos;
}

/**
 * What shortens dark time that the plan knows of. Nothing does if it comes from the orbits, unless a cover has
 * taken away the satellite whose turn it is. An outage has its reason, so no button offers to end it.
 */
function shortening(
  dark: KnownDark,
  plan: EventOf<"plan">,
  board: Board,
  run: LoadedScene,
  nowMs: number,
): ActionInput[] {
  const atMs = Math.max(dark.fromMs, nowMs);
  const inTurn = holderOf(run.constellation, plan.loop, atMs);
  if (dark.kind === "outage") return [];
  if (dark.kind === "interlock" || dark.kind === "gap")
    return inTurn && isCovered(board.rules, inTurn) ? [{ action: "release", target: inTurn }] : [];
  const target =
    [plan.holder, plan.next].find((hold) => hold && atMs < Date.parse(hold.end))?.satellite ?? inTurn;
  return target ? [...undoingHolds(target, board), { action: "cover", target }] : [];
}

/** The actions that an alarm's procedure speaks of, aimed at the things that it is about. */
export function remediesOf(
  { kind, target, active }: Alarm,
  board: Board,
  run: LoadedScene,
  nowMs: number,
): ActionInput[] {
  if (!active) return [];
  const isSatellite = run.constellation.satellites.includes(target);
  const plan = board.plans.find(
    ({ loop, next }) => loop === target || (isSatellite && next?.satellite === target),
  );
  const holder = plan?.holder?.satellite;
  const on = (
    satellite: string | undefined,
    ...actions: ("mute" | "unmute" | "cover" | "resend")[]
  ): ActionInput[] =>
    satellite === undefined ? [] : actions.map((action) => ({ action, target: satellite }));
  // A window that is sent again does nothing for a satellite that is held off.
  const restoring = (id: string | undefined): ActionInput[] => {
    const undos = undoingHolds(id, board);
    return undos.length > 0 ? undos : on(id, "resend");
  };
  const dark = plan && knownDarkOf(plan, nowMs, run.scene.safety.warnAheadS);
  const planned = plan && dark ? shortening(dark, plan, board, run, nowMs) : [];
  const satellite = isSatellite ? target : undefined;
  const takeOut: ActionInput[] =
    kind === "link-down" || namesOf(run, "gateway").includes(target) ? [{ action: "take-out", target }] : [];
  switch (kind) {
    case "loop-dark":
      return dark?.phase === "now" ? planned : [...restoring(holder), ...on(holder, "cover")];
    case "dark-ahead":
      return planned;
    case "uplink-on":
      return on(target, "resend");
    case "two-transmitters":
      return (board.occupancy.find(({ loop }) => loop === target)?.transmitters ?? []).flatMap((id) =>
        id === holder ? [] : on(id, "mute"),
      );
    case "outside-loop":
    case "near-gso":
      return on(satellite, "mute", "cover");
    case "command-failed":
      return on(satellite, "resend", "cover");
    case "handover-at-risk":
      return plan
        ? [
            ...restoring(plan.next?.satellite),
            { action: "hold-handover", target: plan.loop },
            ...on(plan.next?.satellite, "cover"),
          ]
        : [];
    case "device-fault":
      return [
        ...(tripOf(board.rules, target) ? on(target, "unmute") : []),
        ...on(satellite, "cover"),
        ...takeOut,
      ];
    case "station-off-target":
      return [...on(target, "resend"), ...takeOut];
    case "link-down":
      return takeOut;
    default:
      return [];
  }
}
