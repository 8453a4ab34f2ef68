import type { ActionInput } from "../../../../shared/protocol/actions.ts";
import type { Alarm } from "../../../../shared/protocol/alarms.ts";
import type { Board } from "../../../../shared/protocol/board.ts";
import { type LoadedScene, namesOf } from "../../../../shared/protocol/targets.ts";

/** The actions that an alarm's procedure speaks of, aimed at the things that it is about. */
export function remediesOf({ kind, target, active }: Alarm, board: Board, run: LoadedScene): ActionInput[] {
  if (!active) return [];
  const isSatellite = run.constellation.satellites.includes(target);
  const plan = board.plans.find(
    ({ loop, next }) => loop === target || (isSatellite && next?.satellite === target),
  );
  const holder = plan?.holder?.satellite;
  const on = (satellite: string | undefined, ...actions: ("mute" | "cover" | "resend")[]): ActionInput[] =>
    satellite === undefined ? [] : actions.map((action) => ({ action, target: satellite }));
  const satellite = isSatellite ? target : undefined;
  const takeOut: ActionInput[] =
    kind === "link-down" || namesOf(run, "gateway").includes(target) ? [{ action: "take-out", target }] : [];
  switch (kind) {
    case "loop-dark":
      return on(holder, "resend", "cover");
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
            ...on(plan.next?.satellite, "resend"),
            { action: "hold-handover", target: plan.loop },
            ...on(plan.next?.satellite, "cover"),
          ]
        : [];
    case "device-fault":
      return [...on(satellite, "cover"), ...takeOut];
    case "station-off-target":
      return [...on(target, "resend"), ...takeOut];
    case "link-down":
      return takeOut;
    default:
      return [];
  }
}
