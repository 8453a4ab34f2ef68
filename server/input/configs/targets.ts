import { InputError } from "../../../shared/errors/input-error.ts";
import { unknownName } from "../../../shared/errors/nearest.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import type { Action } from "../../../shared/protocol/actions.ts";
import { ALARM_KINDS, type AlarmKind } from "../../../shared/protocol/alarm-kinds.ts";
import { alarmKindSchema } from "../../../shared/protocol/alarms.ts";
import { FAULT_KINDS, type Fault } from "../../../shared/protocol/faults.ts";
import type { Scene, Station } from "../../../shared/protocol/scene.ts";
import {
  type LoadedScene,
  linkName,
  loopPairs,
  namesOf,
  type TargetKind,
} from "../../../shared/protocol/targets.ts";

export const ALL = "all";
/** The targets of the alarms that are about no part of the scene. */
const SOLE_TARGETS: Partial<Record<AlarmKind, string[]>> = {
  "journal-failed": ["journal"],
  "elements-old": ["elements"],
};

/** The proper name of what `given` means. Throws an InputError with the nearest one if it means nothing. */
export function targetIn(
  loaded: LoadedScene,
  kinds: readonly TargetKind[],
  given: string,
  also: readonly string[] = [],
): string {
  const names = [...kinds.flatMap((kind) => namesOf(loaded, kind)), ...also];
  const wanted = given.normalize();
  if (names.includes(wanted)) return wanted;
  const reversed = kinds.includes("link") && loopPairs(loaded).find(([a, b]) => linkName(b, a) === wanted);
  if (reversed) return linkName(...reversed);
  throw new InputError(unknownName(kinds.join(" or ") || "target", given, names));
}

/** Throws an InputError, which begins with `place`, if the scene has no such station. */
export function stationNamed({ stations }: Scene, given: string, place = ""): Station {
  const station = stations.find(({ name }) => name === given.trim().normalize());
  if (station) return station;
  const names = stations.map(({ name }) => name);
  throw new InputError(place + unknownName("station", given, names));
}

/** Throws an InputError if a scene lacks one of the devices that a flag names. */
export function checkDevices(scene: Scene, flag: string, devices: readonly string[] | undefined): void {
  if (!devices) return;
  const names = [...createConstellation(scene.orbits).satellites, ...scene.stations.map(({ name }) => name)];
  const unknown = devices.find((name) => !names.includes(name));
  if (unknown === undefined) return;
  throw new InputError(`${flag}: ${unknownName("satellite or station", unknown, names)}`);
}

/** Checks a way to pick alarms: `all`, a kind, or KIND/TARGET. */
export function alarmsIn(loaded: LoadedScene, given: string): string {
  const [name = "", ...rest] = given.split("/");
  const kind = alarmKindSchema.options.find((option) => option === name);
  if (given === ALL || given === kind) return given;
  if (!kind) throw new InputError(unknownName("alarm", name, alarmKindSchema.options));
  const also = SOLE_TARGETS[kind];
  return `${kind}/${targetIn(loaded, ALARM_KINDS[kind].targets, rest.join("/"), also)}`;
}

export function matchesAlarm(selector: string, alarmId: string): boolean {
  return selector === ALL || selector === alarmId || alarmId.startsWith(`${selector}/`);
}

export function checkedFault(loaded: LoadedScene, fault: Fault): Fault {
  return { ...fault, target: targetIn(loaded, FAULT_KINDS[fault.fault].targets, fault.target) };
}

export function checkedAction(loaded: LoadedScene, action: Action): Action {
  switch (action.action) {
    case "set-policy":
      return action;
    case "mute":
    case "unmute":
      return { ...action, target: targetIn(loaded, ["satellite", "station"], action.target, [ALL]) };
    case "inhibit":
    case "cover":
    case "release":
      return { ...action, target: targetIn(loaded, ["satellite"], action.target) };
    case "resend":
    case "plan-outage":
    case "cancel-outage":
      return { ...action, target: targetIn(loaded, ["satellite", "station"], action.target) };
    case "move-handover":
    case "hold-handover":
    case "release-handover":
      return { ...action, target: targetIn(loaded, ["loop"], action.target) };
    case "take-out":
    case "put-back":
      return { ...action, target: targetIn(loaded, ["gateway", "link"], action.target) };
    default:
      return { ...action, target: alarmsIn(loaded, action.target) };
  }
}
