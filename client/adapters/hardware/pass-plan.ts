import { separationDeg } from "../../../shared/orbit/antenna-beam.ts";
import type { Direction } from "../../../shared/orbit/look.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { approach, between, type MountLimits, type Pose, posesFor, travelDeg } from "./mount.ts";

export interface Mount {
  readonly limits: MountLimits;
  /** Per second of simulation time, so less than the mount's own figure when the clock runs fast. */
  readonly slewDegS: number;
  /** How far off the antenna may point. */
  readonly toleranceDeg: number;
}

export interface PassPath {
  readonly startMs: number;
  readonly endMs: number;
  /** Undefined while the satellite is out of view. */
  directionAt(timeMs: number): Direction | undefined;
}

/** An interval in which the mount will not be on the satellite. */
export interface MissedInterval {
  readonly startMs: number;
  readonly endMs: number;
  readonly cause: "limits" | "slew" | "handover";
}

export interface PassPlan {
  readonly outages: readonly MissedInterval[];
  /** Before the pass its first pose, and after it the last. */
  poseAt(timeMs: number): Pose;
}

const MOST_STEPS = 1000;
/** A longer turn within one step would sweep the sky unseen, however fast the mount. */
const LONGEST_REACH_DEG = 90;
// The cost of a sequence of poses is the travel that does not fit into its steps. These only break ties, in this order.
const ERROR_WEIGHT = 1e-3;
const TRAVEL_WEIGHT = 1e-4;

interface Candidate {
  readonly pose: Pose;
  readonly cost: number;
  readonly before: Candidate | undefined;
}

/** Chooses among each sample's poses, over the whole pass at once (Viterbi), so that no end stop comes by surprise. */
function choosePoses(directions: readonly Direction[], mount: Mount, reachDeg: number, from: Pose): Pose[] {
  const cheapest = (candidates: Candidate[]): Candidate =>
    candidates.reduce((a, b) => (b.cost < a.cost ? b : a));
  let candidates: Candidate[] = [];
  for (const direction of directions) {
    candidates = posesFor(direction, mount.limits, mount.toleranceDeg / 2).map(({ pose, errorDeg }) => {
      const own = ERROR_WEIGHT * errorDeg;
      if (candidates.length === 0)
        return { pose, cost: own + TRAVEL_WEIGHT * travelDeg(from, pose), before: undefined };
      return cheapest(
        candidates.map((before) => {
          const turnDeg = travelDeg(before.pose, pose);
          const cost = before.cost + own + Math.max(0, turnDeg - reachDeg) + TRAVEL_WEIGHT * turnDeg;
          return { pose, cost, before };
        }),
      );
    });
  }
  const poses: Pose[] = [];
  for (let candidate: Candidate | undefined = cheapest(candidates); candidate; candidate = candidate.before)
    poses.push(candidate.pose);
  return poses.reverse();
}

function withinReach(poses: readonly Pose[], reachDeg: number): Pose[] {
  let last: Pose | undefined;
  return poses.map((pose) => {
    last = last ? approach(last, pose, reachDeg) : pose;
    return last;
  });
}

/** Plans a pass within a mount's limits and slew rate. Undefined if none of it is in view. */
export function planPass(path: PassPath, mount: Mount, from?: Pose): PassPlan | undefined {
  const steps = Math.min(MOST_STEPS, Math.max(1, Math.ceil((path.endMs - path.startMs) / SECOND_MS)));
  const stepMs = Math.max(1, path.endMs - path.startMs) / steps;
  const reachDeg = Math.min((mount.slewDegS * stepMs) / SECOND_MS, LONGEST_REACH_DEG);
  const seen = Array.from({ length: steps + 1 }, (_, step) => path.directionAt(path.startMs + step * stepMs));
  let held = seen.find((direction) => direction !== undefined);
  if (!held) return undefined;
  const directions = seen.map((direction) => {
    held = direction ?? held;
    return held as Direction;
  });
  // If the position is unknown, the middle of the travel is the guess that can be least wrong.
  const middle = {
    azimuthDeg: (mount.limits.minAzimuthDeg + mount.limits.maxAzimuthDeg) / 2,
    elevationDeg: 45,
  };
  const ideal = choosePoses(directions, mount, reachDeg, from ?? middle);

  const misses = (pose: Pose, step: number): boolean => {
    const direction = seen[step];
    return direction !== undefined && separationDeg(pose, direction) > mount.toleranceDeg;
  };
  // Near the zenith a swing that starts early keeps the satellite, where one that only chases it does not.
  const chasing = withinReach(ideal, reachDeg);
  const leading = withinReach(ideal.toReversed(), reachDeg).reverse();
  const centred = chasing.map((pose, step) => between(pose, leading[step] ?? pose, 0.5));
  const poses = centred.filter(misses).length < chasing.filter(misses).length ? centred : chasing;

  const outages: MissedInterval[] = [];
  for (const [step, pose] of poses.entries()) {
    if (!misses(pose, step)) continue;
    const timeMs = path.startMs + step * stepMs;
    const open = step > 0 && misses(poses[step - 1] ?? pose, step - 1) ? outages.pop() : undefined;
    outages.push({
      startMs: open?.startMs ?? Math.max(path.startMs, timeMs - stepMs),
      endMs: Math.min(path.endMs, timeMs + stepMs),
      cause: open?.cause === "limits" || misses(ideal[step] ?? pose, step) ? "limits" : "slew",
    });
  }
  return {
    outages,
    poseAt(timeMs: number): Pose {
      const place = Math.min(Math.max((timeMs - path.startMs) / stepMs, 0), steps);
      const step = Math.min(Math.floor(place), steps - 1);
      return between(poses[step] as Pose, poses[step + 1] as Pose, place - step);
    },
  };
}
