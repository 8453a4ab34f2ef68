import { InputError } from "../../../shared/errors/input-error.ts";
import { unknownName } from "../../../shared/errors/nearest.ts";
import type { Constellation } from "../../../shared/orbit/constellation.ts";
import type { Action } from "../../../shared/protocol/actions.ts";
import { type AlarmKind, alarmKindSchema } from "../../../shared/protocol/alarms.ts";
import type { Fault } from "../../../shared/protocol/faults.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { linkName } from "../../simulation/routing/crosslinks.ts";

export interface World {
  readonly scene: Scene;
  readonly constellation: Constellation;
}

export type TargetKind = "satellite" | "station" | "gateway" | "loop" | "link" | "service";

export const ALL = "all";

export const FAULT_TARGETS: Readonly<Record<Fault["fault"], readonly TargetKind[]>> = {
  "satellite-failed": ["satellite"],
  "transmitter-stuck-on": ["satellite"],
  "transmitter-fails-to-start": ["satellite"],
  "transmitter-starts-late": ["satellite"],
  "commands-lost": ["satellite", "station"],
  "commands-delayed": ["satellite", "station"],
  "adapter-link-down": ["satellite", "station"],
  "adapter-clock-offset": ["satellite"],
  "gateway-down": ["gateway"],
  "inter-loop-link-down": ["link"],
  "antenna-stalled": ["station"],
};

const ALARM_TARGETS: Readonly<Record<AlarmKind, readonly TargetKind[]>> = {
  "loop-dark": ["loop"],
  "loop-unknown": ["loop"],
  "two-transmitters": ["loop"],
  "outside-loop": ["satellite"],
  "near-gso": ["satellite"],
  "command-failed": ["satellite"],
  "handover-at-risk": ["loop"],
  "adapter-silent": ["satellite", "station"],
  "device-fault": ["satellite", "station"],
  "station-off-target": ["station"],
  "link-down": ["link"],
  "service-unreachable": ["service"],
  "propagation-failed": ["satellite"],
  "lockstep-stuck": ["satellite", "station"],
  "journal-failed": [],
};

function loopPairs({ constellation: { loops } }: World): [string, string][] {
  return loops.flatMap((a, index) => loops.slice(index + 1).map((b): [string, string] => [a.id, b.id]));
}

export function namesOf(world: World, kind: TargetKind): readonly string[] {
  const { scene, constellation } = world;
  switch (kind) {
    case "satellite":
      return constellation.satellites;
    case "loop":
      return constellation.loops.map(({ id }) => id);
    case "link":
      return loopPairs(world).map(([a, b]) => linkName(a, b));
    case "service":
      return scene.services.map(({ name }) => name);
    default:
      return scene.stations.filter(({ role }) => kind === "station" || role === kind).map(({ name }) => name);
  }
}

/** The proper name of what `given` means. Throws an InputError with the nearest one if it means nothing. */
export function targetIn(
  world: World,
  kinds: readonly TargetKind[],
  given: string,
  also: readonly string[] = [],
): string {
  const names = [...kinds.flatMap((kind) => namesOf(world, kind)), ...also];
  const wanted = given.normalize();
  if (names.includes(wanted)) return wanted;
  const reversed = kinds.includes("link") && loopPairs(world).find(([a, b]) => linkName(b, a) === wanted);
  if (reversed) return linkName(...reversed);
  throw new InputError(unknownName(kinds.join(" or ") || "target", given, names));
}

/** Checks a way to pick alarms: `all`, a kind, or KIND/TARGET. */
export function alarmsIn(world: World, given: string): string {
  const [name = "", ...rest] = given.split("/");
  const kind = alarmKindSchema.options.find((option) => option === name);
  if (given === ALL || given === kind) return given;
  if (!kind) throw new InputError(unknownName("alarm", name, alarmKindSchema.options));
  const also = kind === "journal-failed" ? ["journal"] : [];
  return `${kind}/${targetIn(world, ALARM_TARGETS[kind], rest.join("/"), also)}`;
}

export function picks(selector: string, alarmId: string): boolean {
  return selector === ALL || selector === alarmId || alarmId.startsWith(`${selector}/`);
}

export function checkedFault(world: World, fault: Fault): Fault {
  return { ...fault, target: targetIn(world, FAULT_TARGETS[fault.fault], fault.target) };
}

export function checkedAction(world: World, action: Action): Action {
  switch (action.action) {
    case "set-policy":
      return action;
    case "mute":
    case "unmute":
      return { ...action, target: targetIn(world, ["satellite"], action.target, [ALL]) };
    case "inhibit":
    case "cover":
    case "release":
      return { ...action, target: targetIn(world, ["satellite"], action.target) };
    case "resend":
      return { ...action, target: targetIn(world, ["satellite", "station"], action.target) };
    case "move-handover":
    case "hold-handover":
    case "release-handover":
      return { ...action, target: targetIn(world, ["loop"], action.target) };
    case "take-out":
    case "put-back":
      return { ...action, target: targetIn(world, ["gateway", "link"], action.target) };
    default:
      return { ...action, target: alarmsIn(world, action.target) };
  }
}
