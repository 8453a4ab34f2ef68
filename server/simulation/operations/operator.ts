import { Subject } from "rxjs";
import { InputError } from "../../../shared/errors/input-error.ts";
import type { Action, ActionOf } from "../../../shared/protocol/actions.ts";
import type { Alarm } from "../../../shared/protocol/alarms.ts";
import type { Results } from "../../../shared/protocol/requests.ts";
import type { Rules } from "../../../shared/protocol/rules.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { checkedAction, picks } from "../../input/configs/targets.ts";
import type { Alarms } from "../alarms/alarms.ts";
import type { Context } from "../devices/context.ts";
import type { StationDirector } from "../ground/station-director.ts";
import type { Switching } from "../switching/switching.ts";
import { darkenedLoops } from "./consequences.ts";
import { decide } from "./decide.ts";

/** An action that has passed its checks, and has not been carried out yet. */
interface Prepared {
  readonly done: string;
  readonly rules?: Rules;
  readonly carryOut?: () => void;
}

type AlarmAction = ActionOf<"acknowledge" | "shelve" | "unshelve" | "clear">;

const PAST_TENSE = {
  acknowledge: "Acknowledged",
  shelve: "Shelved",
  unshelve: "Unshelved",
  clear: "Cleared",
};

/** Checks, journals and carries out what operators ask for. */
export class Operator {
  readonly rules$ = new Subject<Rules>();
  readonly #context: Context;
  readonly #switching: Switching;
  readonly #director: StationDirector;
  readonly #alarms: Alarms;

  constructor(context: Context, switching: Switching, director: StationDirector, alarms: Alarms) {
    this.#director = director;
    this.#context = context;
    this.#switching = switching;
    this.#alarms = alarms;
    context.timeline.jumps$.subscribe((byMs) => byMs < 0 && this.#followJumpBack());
  }

  get rules(): Rules {
    return this.#switching.plans.plan.rules;
  }

  /** Returns what was done. A refusal is journalled too, and then thrown as an InputError. */
  act(request: Action, by: string): string {
    const { log } = this.#context;
    const prepared = this.#prepare(request, by);
    log.emit({ type: "action", request, by, refused: false, outcome: prepared.done });
    if (prepared.rules) this.#enforce(prepared.rules);
    prepared.carryOut?.();
    // At once, and not with the timeline's next step: a mute must not wait for an adapter that is stuck.
    this.#switching.dispatcher.dispatch();
    return prepared.done;
  }

  /** Changes nothing, but a refusal is journalled: a console asks this first, and then goes no further. */
  preview(request: Action, by: string): Results["preview"] {
    const { plan } = this.#switching.plans;
    const { done, rules } = this.#prepare(request, by);
    const timeMs = this.#context.timeline.nowMs;
    return { done, timeMs, darkens: rules ? darkenedLoops(plan, plan.under(rules), timeMs) : [] };
  }

  #prepare(request: Action, by: string): Prepared {
    try {
      return this.#check(request, by);
    } catch (error) {
      if (error instanceof InputError)
        this.#context.log.emit({ type: "action", request, by, refused: true, outcome: error.message });
      throw error;
    }
  }

  #check(request: Action, by: string): Prepared {
    const { scene, timeline, hub } = this.#context;
    const { plans, dispatcher } = this.#switching;
    const action = checkedAction(this.#context, request);
    switch (action.action) {
      case "acknowledge":
      case "shelve":
      case "unshelve":
      case "clear":
        return this.#prepareForAlarms(action, by);
      case "resend": {
        const schedule = dispatcher.schedules.get(action.target);
        const link = schedule?.link ?? hub.find("earth-station", action.target);
        if (!link?.connected) throw new InputError(`${action.target} has no adapter connected to send to.`);
        const carryOut = (): void => (schedule ? schedule.resend() : this.#director.resend(link));
        return {
          done: `The ${schedule ? "windows" : "tracks"} of ${action.target} are sent again.`,
          carryOut,
        };
      }
      default:
        return decide({ scene, plan: plans.plan, nowMs: timeline.nowMs }, action, by);
    }
  }

  #prepareForAlarms(action: AlarmAction, by: string): Prepared {
    const alarms = this.#alarms;
    const listed = alarms.listed.filter(({ id }) => picks(action.target, id));
    const picked = action.action === "clear" ? listed.filter(({ active }) => !active) : listed;
    if (listed.length === 0)
      throw new InputError(`No listed alarm matches ${JSON.stringify(action.target)}.`);
    if (picked.length === 0) {
      throw new InputError(
        `${listed[0]?.id} cannot be cleared while its cause holds. Acknowledge or shelve it.`,
      );
    }
    const handle = (alarm: Alarm): void => {
      if (action.action === "shelve") alarms.shelve(alarm, action.forS * SECOND_MS, by);
      else if (action.action === "unshelve") alarms.unshelve(alarm, by);
      else alarms.acknowledge(alarm, by);
    };
    const what = picked.length === 1 ? picked[0]?.id : `${picked.length} alarms`;
    return { done: `${PAST_TENSE[action.action]} ${what}.`, carryOut: () => picked.forEach(handle) };
  }

  #enforce(rules: Rules): void {
    const { plans } = this.#switching;
    plans.replace(plans.plan.under(rules));
    this.#context.log.emit({ type: "rules", rules });
    this.rules$.next(rules);
  }

  /** A move belongs to the time that was left. A cover that stands goes along. */
  #followJumpBack(): void {
    const { rules } = this;
    if (rules.covers.length === 0 && rules.moves.length === 0) return;
    const fromMs = this.#context.timeline.nowMs;
    const covers = rules.covers
      .filter(({ untilMs }) => untilMs === null)
      .map((cover) => ({ ...cover, fromMs }));
    this.#enforce({ ...rules, covers, moves: [] });
  }
}
