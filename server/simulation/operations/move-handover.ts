import { InputError } from "../../../shared/errors/input-error.ts";
import type { ActionOf } from "../../../shared/protocol/actions.ts";
import { outAt } from "../../../shared/protocol/outages.ts";
import type { Move } from "../../../shared/protocol/rules.ts";
import { DAY_MS, isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import type { Hold } from "../switching/holds.ts";
import type { Plan } from "../switching/plan.ts";
import { type Decision, type DecisionInputs, noticeMsOf } from "./decision.ts";

type MoveAction = ActionOf<"move-handover" | "hold-handover" | "release-handover">;

function nextHandover({ plan, nowMs }: DecisionInputs, loop: string): [outgoing: Hold, incoming: Hold] {
  const [outgoing, incoming] = plan.holds(loop, nowMs, nowMs + 2 * DAY_MS);
  if (!outgoing || outgoing.startMs > nowMs || outgoing.endMs !== incoming?.startMs) {
    throw new InputError(`${loop} has no handover to move: no satellite follows straight on from a holder.`);
  }
  return [outgoing, incoming];
}

/** When the hold ends under other moves. */
function endMsUnder(plan: Plan, moves: Move[], { loop, startMs }: Hold): number | undefined {
  return plan.under({ ...plan.rules, moves }).holds(loop, startMs, startMs)[0]?.endMs;
}

/** The move to which a hold owes its end. */
function moveBehind(plan: Plan, hold: Hold): Move | undefined {
  const { moves } = plan.rules;
  const without = (move: Move): Move[] => moves.filter((other) => other !== move);
  return moves
    .filter(({ loop, toMs }) => loop === hold.loop && toMs > hold.startMs)
    .find((move) => endMsUnder(plan, without(move), hold) !== hold.endMs);
}

/** Moves, holds or releases a loop's next handover, within what the payloads can do and the GSO limit allows. */
export function decideMove(inputs: DecisionInputs, action: MoveAction): Decision {
  const { plan, nowMs } = inputs;
  const loop = action.target;
  const [outgoing, incoming] = nextHandover(inputs, loop);
  const plannedMs = moveBehind(plan, outgoing)?.plannedMs ?? incoming.startMs;
  const others = plan.rules.moves.filter((move) => move.loop !== loop || move.plannedMs !== plannedMs);
  const noticeMs = noticeMsOf(inputs);
  const soonestMs = Math.ceil(nowMs + noticeMs);
  const lastMs = incoming.endMs - Math.ceil(noticeMs + Math.abs(plan.marginMs));
  const parties = `${loop} from ${outgoing.satellite} to ${incoming.satellite}`;
  const movesWith = (toMs: number, held: boolean): Move[] =>
    toMs === plannedMs && !held ? others : [...others, { loop, plannedMs, toMs, held }];
  const decided = (toMs: number, held: boolean, done: string): Decision => ({
    rules: { ...plan.rules, moves: movesWith(toMs, held) },
    done,
  });

  if (action.action === "release-handover") {
    if (others.length === plan.rules.moves.length)
      throw new InputError(`The handover of ${parties} is not held or moved.`);
    const toMs = Math.max(plannedMs, Math.min(soonestMs, incoming.startMs));
    // It is later if the incoming satellite is out of service then.
    const atMs = endMsUnder(plan, movesWith(toMs, false), outgoing) ?? toMs;
    return decided(toMs, false, `The handover of ${parties} is released, and is at ${isoTime(atMs)}.`);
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
  for (const [{ satellite }, timeMs] of [
    [outgoing, toMs - 1],
    [incoming, toMs],
  ] as const) {
    if (outAt(plan.outages, timeMs).includes(satellite)) throw refuse(`${satellite} is out of service then`);
  }
  if (toMs > plan.latestEndMs(outgoing) || toMs < plan.earliestStartMs(incoming)) {
    throw refuse(plan.refusalOf(stretched) ?? `${stretched.satellite} would be too far from the loop`);
  }
  return decided(toMs, false, `The handover of ${parties} is moved to ${isoTime(toMs)}.`);
}
