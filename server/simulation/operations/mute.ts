import { InputError } from "../../../shared/errors/input-error.ts";
import { type Rules, tripOf, withHolds } from "../../../shared/protocol/rules.ts";
import { ALL } from "../../input/configs/targets.ts";
import { type Decision, type DecisionInputs, including, without } from "./decision.ts";

function devicesOf({ scene, plan }: DecisionInputs, target: string): string[] {
  return target === ALL
    ? [...plan.constellation.satellites, ...scene.stations.map(({ name }) => name)]
    : [target];
}

function stateSentence({ scene }: DecisionInputs, target: string, state: string): string {
  if (target !== ALL) return `${target} is ${state}.`;
  return `Every payload is ${state}${scene.stations.length > 0 ? ", and every station" : ""}.`;
}

/** A mute is never refused. */
export function decideMute(inputs: DecisionInputs, target: string): Decision {
  const { rules } = inputs.plan;
  const devices = devicesOf(inputs, target);
  const mutedByOperator = including(rules.mutedByOperator ?? [], inputs.scripted ? [] : devices);
  return {
    rules: withHolds({ ...rules, muted: including(rules.muted, devices) }, { mutedByOperator }),
    done: stateSentence(inputs, target, "muted"),
  };
}

function unmuted(rules: Rules, devices: readonly string[]): Rules {
  return withHolds(
    { ...rules, muted: without(rules.muted, devices) },
    {
      mutedByOperator: without(rules.mutedByOperator ?? [], devices),
      trips: rules.trips?.filter(({ device }) => !devices.includes(device)),
    },
  );
}

/** A scenario ends only the mutes that it has made itself. */
export function decideUnmute(inputs: DecisionInputs, target: string): Decision {
  const { rules } = inputs.plan;
  const off = devicesOf(inputs, target).filter((id) => rules.muted.includes(id) || tripOf(rules, id));
  if (off.length === 0)
    throw new InputError(target === ALL ? "No payload is muted." : `${target} is not muted.`);
  const held = inputs.scripted
    ? off.filter((id) => rules.mutedByOperator?.includes(id) || tripOf(rules, id))
    : [];
  if (held.length === 0)
    return { rules: unmuted(rules, off), done: stateSentence(inputs, target, "unmuted") };
  const kept = `Only an operator can end the mute or trip of ${held.join(", ")}.`;
  if (held.length === off.length) throw new InputError(kept);
  return { rules: unmuted(rules, without(off, held)), done: `The scenario's own mutes have ended. ${kept}` };
}
