import { separationDeg } from "../../../shared/orbit/antenna-beam.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { type Pose, travelDeg } from "./mount.ts";
import { type MissedInterval, type Mount, type PassPath, type PassPlan, planPass } from "./pass-plan.ts";

interface PlannedPass {
  readonly path: PassPath;
  readonly plan: PassPlan;
  /** When the mount sets out for this pass. */
  readonly leaveMs: number;
  readonly outages: readonly MissedInterval[];
}

/** Takes a mount through a loop's passes, leaving each in time to be on the next satellite as its turn begins. */
export class TrackingPlan {
  readonly #mount: Mount;
  readonly #paths: PassPath[];
  readonly #passes: PlannedPass[] = [];
  readonly #from: Pose | undefined;

  constructor(paths: readonly PassPath[], mount: Mount, from?: Pose) {
    this.#paths = [...paths];
    this.#mount = mount;
    this.#from = from;
  }

  /** Undefined once there is nothing more to follow. */
  poseAt(timeMs: number): Pose | undefined {
    const [present, next] = this.#passesAt(timeMs);
    return (next && timeMs >= next.leaveMs ? next : present)?.plan.poseAt(timeMs);
  }

  /** The outage under way, or else the next one. */
  outageAfter(timeMs: number): MissedInterval | undefined {
    return this.#passesAt(timeMs)
      .flatMap(({ outages }) => outages)
      .find(({ endMs }) => endMs > timeMs);
  }

  /** The present pass and the next. Later ones are planned when they draw near. */
  #passesAt(timeMs: number): PlannedPass[] {
    const ahead = (): PlannedPass[] => this.#passes.filter(({ path }) => path.endMs > timeMs);
    while (ahead().length < 2) {
      const path = this.#paths.shift();
      if (!path) break;
      if (path.endMs > timeMs) this.#add({ ...path, startMs: Math.max(path.startMs, timeMs) });
    }
    return ahead();
  }

  #add(path: PassPath): void {
    const before = this.#passes.at(-1);
    const last = before?.plan.poseAt(before.path.endMs);
    const plan = planPass(path, this.#mount, last ?? this.#from);
    if (!plan) return;
    if (!before || !last) {
      this.#passes.push({ path, plan, leaveMs: -Infinity, outages: plan.outages });
      return;
    }
    const first = plan.poseAt(path.startMs);
    const turnDeg = travelDeg(last, first);
    const leaveMs = Math.min(before.path.endMs, path.startMs - (turnDeg / this.#mount.slewDegS) * SECOND_MS);
    const leavesBeam = separationDeg(last, first) > this.#mount.toleranceDeg || turnDeg > 180;
    const cutShort =
      leavesBeam && leaveMs < before.path.endMs && before.path.directionAt(leaveMs) !== undefined;
    const early: MissedInterval[] = cutShort
      ? [{ startMs: leaveMs, endMs: before.path.endMs, cause: "handover" }]
      : [];
    this.#passes.push({ path, plan, leaveMs, outages: [...early, ...plan.outages] });
  }
}
