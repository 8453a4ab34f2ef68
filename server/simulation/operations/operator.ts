import { Subject } from "rxjs";
import { InputError } from "../../../shared/errors/input-error.ts";
import type { Action, ActionOf } from "../../../shared/protocol/actions.ts";
import type { Alarm } from "../../../shared/protocol/alarms.ts";
import type { Results } from "../../../shared/protocol/requests.ts";
import type { Rules } from "../../../shared/protocol/rules.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { checkedAction, matchesAlarm } from "../../input/configs/targets.ts";
import type { Alarms } from "../alarms/alarms.ts";
import type { DeviceHub } from "../devices/device-hub.ts";
import type { StationDirector } from "../ground/station-director.ts";
import type { EventLog } from "../kernel/event-log.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import type { Crosslinks } from "../routing/crosslinks.ts";
import type { Dispatcher } from "../switching/dispatcher.ts";
import type { LoopPlans } from "../switching/loop-plans.ts";
import { darkenedLoops } from "./consequences.ts";
import { decide } from "./decide.ts";
import { withOutagesUnderWay } from "./outages-under-way.ts";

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

interface Dependencies {
  readonly plans: LoopPlans;
  readonly dispatcher: Dispatcher;
  readonly director: StationDirector;
  readonly alarms: Alarms;
  readonly hub: DeviceHub;
  readonly crosslinks: Crosslinks;
  readonly scheduler: Scheduler;
  readonly log: EventLog;
}

/** Checks, journals and carries out what operators ask for. */
export class Operator {
  readonly rules$ = new Subject<Rules>();
  readonly #scene: Scene;
  readonly #uses: Dependencies;

  constructor(scene: Scene, dependencies: Dependencies) {
    this.#scene = scene;
    this.#uses = dependencies;
  }

  get rules(): Rules {
    return this.#uses.plans.plan.rules;
  }

  /** Returns what was done. A refusal is journalled too, and then thrown as an InputError. */
  act(request: Action, by: string, scripted = false): string {
    const { log } = this.#uses;
    const prepared = this.#prepare(request, by, scripted);
    log.emit({ type: "action", request, by, refused: false, outcome: prepared.done });
    if (prepared.rules) this.#enforce(prepared.rules);
    prepared.carryOut?.();
    this.sendOrders();
    return prepared.done;
  }

  /** Puts rules in force that no action has asked for: a trip's, or those of a run that is being taken up. */
  impose(rules: Rules): void {
    this.#enforce(rules);
    this.sendOrders();
  }

  /** At once, and not with the scheduler's next step: an order to go off must not wait for an adapter that is stuck. */
  sendOrders(): void {
    const { dispatcher, director, hub } = this.#uses;
    dispatcher.dispatch();
    if (hub.outside.size > 0) director.direct();
  }

  /** Changes nothing. A refusal is still journalled, since a console that gets one never sends the action itself. */
  preview(request: Action, by: string): Results["preview"] {
    const { plan } = this.#uses.plans;
    const { done, rules } = this.#prepare(request, by, false);
    const timeMs = this.#uses.scheduler.nowMs;
    return { done, timeMs, darkens: rules ? darkenedLoops(plan, plan.under(rules), timeMs) : [] };
  }

  #prepare(request: Action, by: string, scripted: boolean): Prepared {
    try {
      return this.#check(request, by, scripted);
    } catch (error) {
      if (error instanceof InputError)
        this.#uses.log.emit({ type: "action", request, by, refused: true, outcome: error.message });
      throw error;
    }
  }

  #check(request: Action, by: string, scripted: boolean): Prepared {
    const scene = this.#scene;
    const { plans, dispatcher, director, hub, scheduler } = this.#uses;
    const action = checkedAction({ scene, constellation: plans.plan.constellation }, request);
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
        const carryOut = (): void => (schedule ? schedule.resend() : director.resend(link));
        const orders = schedule ? "windows" : "tracks";
        return { done: `The ${orders} of ${action.target} are sent again.`, carryOut };
      }
      default:
        return decide(
          { scene, plan: plans.plan, nowMs: scheduler.nowMs, failed: this.#failed(), scripted },
          action,
          by,
        );
    }
  }

  #failed(): Map<string, string> {
    const { hub, crosslinks } = this.#uses;
    const failed = new Map([...crosslinks.down].map((link) => [link, "is down"]));
    for (const { id, connected, fault } of hub.links) {
      if (!connected) failed.set(id, "is not reporting");
      else if (fault !== null) failed.set(id, "reports a fault");
    }
    return failed;
  }

  #prepareForAlarms(action: AlarmAction, by: string): Prepared {
    const { alarms } = this.#uses;
    const listed = alarms.listed.filter(({ id }) => matchesAlarm(action.target, id));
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

  #enforce(wanted: Rules): void {
    const { plans, scheduler } = this.#uses;
    const rules = withOutagesUnderWay(this.#scene, wanted, scheduler.nowMs);
    plans.replace(plans.plan.under(rules));
    this.#uses.log.emit({ type: "rules", rules });
    this.rules$.next(rules);
  }

  /** For when time has gone back: moved handovers are dropped, and a cover that stands applies from now. */
  rewindRules(): void {
    const { rules } = this;
    if (rules.covers.length === 0 && rules.moves.length === 0) return;
    const fromMs = this.#uses.scheduler.nowMs;
    const covers = rules.covers
      .filter(({ untilMs }) => untilMs === null)
      .map((cover) => ({ ...cover, fromMs }));
    this.#enforce({ ...rules, covers, moves: [] });
  }
}
