import type { Constellation, Pass } from "../../../shared/orbit/constellation.ts";
import { DARK_HORIZON_MS } from "../../../shared/protocol/dark-time.ts";
import { deviceHoldOf, type Rules, type Trip, tripOf, withHolds } from "../../../shared/protocol/rules.ts";
import type { TaskHandle } from "../../../shared/time/task-queue.ts";
import { MINUTE_MS } from "../../../shared/time/units.ts";
import type { DeviceHub } from "../devices/device-hub.ts";
import type { DeviceLink, DeviceMessage, Report } from "../devices/device-link.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import type { Hold } from "../switching/holds.ts";
import type { LoopPlans } from "../switching/loop-plans.ts";
import type { Operator } from "./operator.ts";

/** The author of a mute that a run has taken over. */
export const EARLIER_RUN = "an earlier run";

/** The longest that a payload is keyed before its window. */
const KEYED_AHEAD_MS = MINUTE_MS;

type TripCause = Pick<Trip, "device" | "reason" | "loop">;

/** Takes the holds that devices bring into a run, and ends each trip when time runs into the next pass. */
export class DeviceHolds {
  readonly #operator: Operator;
  readonly #plans: LoopPlans;
  readonly #scheduler: Scheduler;
  /** The devices whose holds of each kind have ended since the server started. What their adapters remember is out of date. */
  readonly #released = { mute: new Set<string>(), trip: new Set<string>() };
  #rules: Rules;
  #expiry: TaskHandle | undefined;

  constructor(hub: DeviceHub, operator: Operator, plans: LoopPlans, scheduler: Scheduler) {
    this.#operator = operator;
    this.#plans = plans;
    this.#scheduler = scheduler;
    this.#rules = operator.rules;
    // No injected fault hides a trip, which is real.
    for (const link of hub.links)
      link.unimpairedMessages$.subscribe((message) => this.#receive(link, message));
    hub.welcomes$.subscribe((link) => this.#adoptFromHello(link));
    operator.rules$.subscribe((rules) => this.#rulesChanged(rules));
    this.#rulesChanged(operator.rules);
  }

  /** A trip from another run or another time. It lasts until the next pass as seen from now. */
  adopt(trip: Trip): void {
    const others = this.#operator.rules.trips?.filter(({ device }) => device !== trip.device) ?? [];
    this.#setTrips([...others, { ...trip, untilMs: this.#nextPassMs(trip) }]);
  }

  /** A jump runs into no pass, so it ends no trip. */
  shiftTime(): void {
    const { trips } = this.#operator.rules;
    if (trips) this.#setTrips(trips.map((trip) => ({ ...trip, untilMs: this.#nextPassMs(trip) })));
  }

  /** For after a recorded past has been run again: an adapter may remember a hold that is newer than the record. */
  forgetReleases(): void {
    for (const devices of Object.values(this.#released)) devices.clear();
  }

  #receive(link: DeviceLink, message: DeviceMessage): void {
    if (message.type === "tripped") this.#tripped(link.id, message.report);
    else if ("tripped" in message && message.tripped) this.#tripped(link.id, message);
  }

  #adoptFromHello({ id: device, adapter }: DeviceLink): void {
    const held = adapter?.hello.held;
    const known = deviceHoldOf(this.#operator.rules, device);
    if (!held || known === held || known === "mute" || this.#released[held].has(device)) return;
    if (held === "mute") this.#operator.act({ action: "mute", target: device }, EARLIER_RUN);
    else this.#record({ device, reason: `it tripped in ${EARLIER_RUN}`, loop: null });
  }

  #tripped(device: string, report: Report): void {
    const loop = report.type === "pointing" ? (report.antennas[0]?.loop ?? null) : null;
    this.#record({ device, reason: report.fault ?? "it was switched off by something else", loop });
  }

  #record(cause: TripCause): void {
    const passMs = this.#holdsUnderWay(cause)[0]?.pass.entryMs ?? null;
    const known = tripOf(this.#operator.rules, cause.device);
    // A trip stands until its pass begins, and the transmitter is keyed a little before that.
    if (!known || (passMs !== null && known.untilMs === passMs))
      this.adopt({ ...cause, passMs, untilMs: null });
  }

  #loopsOf({ loop }: TripCause): string[] {
    return this.#plans.plan.constellation.loops
      .map(({ id }) => id)
      .filter((id) => loop === null || id === loop);
  }

  #holdsUnderWay(cause: TripCause, aheadMs = KEYED_AHEAD_MS): Hold[] {
    const { plan } = this.#plans;
    const { nowMs } = this.#scheduler;
    const marginMs = Math.max(0, plan.marginMs);
    return this.#loopsOf(cause)
      .flatMap((loop) => plan.holds(loop, nowMs - marginMs, nowMs + marginMs + aheadMs))
      .filter(({ satellite }) => cause.loop !== null || satellite === cause.device);
  }

  #nextPassMs(trip: Trip): number | null {
    const { constellation, served } = this.#plans.plan;
    const { nowMs } = this.#scheduler;
    const passesUntil = ({ passesOf }: Constellation, toMs: number): Pass[] =>
      this.#loopsOf(trip)
        .flatMap((loop) => passesOf(loop, nowMs, toMs))
        .filter(({ satellite }) => trip.loop !== null || satellite === trip.device);
    const held = this.#holdsUnderWay(trip, 0).map(({ pass }) => pass);
    const begunMs = [trip.passMs, ...held.map(({ entryMs }) => entryMs)];
    // No new pass begins where one goes on after an outage, or where a stand-in runs on into its own.
    const underWay = [...passesUntil(constellation, nowMs), ...held.filter(({ standsIn }) => standsIn)];
    const afterMs = Math.max(nowMs, ...underWay.map(({ exitMs }) => exitMs - 1));
    const entriesMs = passesUntil(served, nowMs + 2 * DARK_HORIZON_MS)
      .map(({ entryMs }) => entryMs)
      .filter((entryMs) => entryMs > afterMs && !begunMs.includes(entryMs));
    return entriesMs.length > 0 ? Math.min(...entriesMs) : null;
  }

  #setTrips(trips: Trip[]): void {
    this.#operator.impose(withHolds(this.#operator.rules, { trips }));
  }

  #rulesChanged(rules: Rules): void {
    const { mutedByOperator = [], trips = [] } = this.#rules;
    for (const id of mutedByOperator) if (!rules.mutedByOperator?.includes(id)) this.#released.mute.add(id);
    for (const { device } of trips) if (!tripOf(rules, device)) this.#released.trip.add(device);
    this.#rules = rules;
    this.#expiry?.cancel();
    const standing = rules.trips ?? [];
    const endMs = Math.min(...standing.map(({ untilMs }) => untilMs ?? Infinity));
    if (endMs === Infinity) return;
    this.#expiry = this.#scheduler.at(endMs, () =>
      this.#setTrips(standing.filter(({ untilMs }) => untilMs !== endMs)),
    );
  }
}
