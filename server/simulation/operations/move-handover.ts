import { InputError } from "../../../shared/errors/input-error.ts";
import type { ActionOf } from "../../../shared/protocol/actions.ts";
import { outAt } from "../../../shared/protocol/outages.ts";
import type { Move } from "../../../shared/protocol/rules.ts";
import { DAY_MS, isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { Hold } from "../switching/plan.ts";
import { type Decision, type DecisionInputs, noticeMsOf } from "./decision.ts";

type MoveAction = ActionOf<"move-handover" | "hold-handover" | "release-handover">;

function nextHandover({ plan, nowMs }: DecisionInputs, loop: string): [outgoing: Hold, incoming: Hold] {
  const [outgoing, incoming] = plan.holds(loop, nowMs, nowMs + 2 * DAY_MS);
  if (!outgoing || outgoing.startMs > nowMs || outgoing.endMs !== incoming?.startMs) {
    throw new InputError(`${loop} has no handover to move: no satellite follows straight on from a holder.`);
  }
  return [outgoing, incoming];
}

/** Moves, holds or releases a loop's next handover, within what the payloads can do and the GSO limit allows. */
export function decideMove(inputs: DecisionInputs, action: MoveAction): Decision {
  const { plan, nowMs } = inputs;
  const loop = action.target;
  const [outgoing, incoming] = nextHandover(inputs, loop);
  const unmoved = plan
    .under({ ...plan.rules, moves: [] })
    .holds(loop, incoming.pass.entryMs, incoming.pass.entryMs);
  const plannedMs = unmoved[0]?.startMs ?? incoming.startMs;
  const others = plan.rules.moves.filter((move) => move.loop !== loop || move.plannedMs !== plannedMs);
  const noticeMs = noticeMsOf(inputs);
  const soonestMs = Math.ceil(nowMs + noticeMs);
  const lastMs = incoming.endMs - Math.ceil(noticeMs + Math.abs(plan.marginMs));
  const parties = `${loop} from ${outgoing.satellite} to ${incoming.satellite}`;
  const decided = (toMs: number, held: boolean, done: string): Decision => {
    const move: Move = { loop, plannedMs, toMs, held };
    return {
      rules: { ...plan.rules, moves: toMs === plannedMs && !held ? others : [...others, move] },
      done,
    };
  };

  if (action.action === "release-handover") {
    if (others.length === plan.rules.moves.length)
      throw new InputError(`The handover of ${parties} is not held or moved.`);
    const toMs = Math.max(plannedMs, Math.min(soonestMs, incoming.startMs));
    return decided(toMs, false, `The handover of ${parties} is released, and is at ${isoTime(toMs)}.`);
  }
  if (action.action === "hold-handover") {
    const toMs = Math.min(plan.latestEndMs(outgoing), lastMs);
    if (toMs <= incoming.startMs)
      throw new InputError(`The handover of ${parties} cannot safely be any later.`);
    return decided(toMs, true, `The handover of ${parties} is held, until ${isoTime(toMs)} at the latest.`);
  }

  const toMs = incoming.startMs + Math.round(action.byS * SECOND_MS);
  const refuse = (cause: string): InputError =>
    new InputError(`The handover of ${parties} cannot be at ${isoTime(toMs)}: ${cause}.`);
  if (toMs < soonestMs) throw refuse(`the payloads need ${noticeMs / SECOND_MS} s of notice`);
  if (toMs > lastMs) throw refuse(`${incoming.satellite} leaves the loop at ${isoTime(incoming.endMs)}`);
  const stretched = toMs > incoming.startMs ? { ...outgoing, endMs: toMs } : { ...incoming, startMs: toMs };
  if (outAt(plan.outages, toMs > incoming.startMs ? toMs - 1 : toMs).includes(stretched.satellite))
    throw refuse(`${stretched.satellite} is out of service then`);
  if (toMs > plan.latestEndMs(outgoing) || toMs < plan.earliestStartMs(incoming)) {
    throw refuse(
      plan.gso.violationIn(plan.windowOf(stretched)) ??
        `${stretched.satellite} would be too far from the loop`,
    );
  }
  return decided(toMs, false, `The handover of ${parties} is moved to ${isoTime(toMs)}.`);
}
