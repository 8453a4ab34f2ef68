import { separationDeg } from "../../../shared/orbit/antenna-beam.ts";
import type { Direction } from "../../../shared/orbit/look.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { approach, between, type Limits, type Pose, posesFor, travelDeg } from "./mount.ts";

export interface Mount {
  readonly limits: Limits;
  /** Per second of simulation time, so less than the mount's own figure when the clock runs fast. */
  readonly slewDegS: number;
  /** How far off the antenna may point. */
  readonly toleranceDeg: number;
}

export interface Arc {
  readonly startMs: number;
  readonly endMs: number;
  /** Undefined while the satellite is out of view. */
  directionAt(timeMs: number): Direction | undefined;
}

/** A stretch in which the mount will not be on the satellite. */
export interface Outage {
  readonly startMs: number;
  readonly endMs: number;
  readonly cause: "limits" | "slew" | "handover";
}

export interface PassPlan {
  readonly outages: readonly Outage[];
  /** Before the arc its first pose, and after it the last. */
  poseAt(timeMs: number): Pose;
}

const MOST_STEPS = 1000;
/** A longer turn within one step would sweep the sky unseen, however fast the mount. */
const LONGEST_REACH_DEG = 90;
// The cost of a route is the travel that does not fit into its steps. These only break ties, in this order.
const ERROR_WEIGHT = 1e-3;
const TRAVEL_WEIGHT = 1e-4;

interface Route {
  readonly pose: Pose;
  readonly cost: number;
  readonly before: Route | undefined;
}

/** Chooses among each sample's poses, over the whole arc at once (Viterbi), so that no end stop comes by surprise. */
function choosePoses(directions: readonly Direction[], mount: Mount, reachDeg: number, from: Pose): Pose[] {
  const cheapest = (routes: Route[]): Route => routes.reduce((a, b) => (b.cost < a.cost ? b : a));
  let routes: Route[] = [];
  for (const direction of directions) {
    routes = posesFor(direction, mount.limits, mount.toleranceDeg / 2).map(({ pose, errorDeg }) => {
      const own = ERROR_WEIGHT * errorDeg;
      if (routes.length === 0)
        return { pose, cost: own + TRAVEL_WEIGHT * travelDeg(from, pose), before: undefined };
      return cheapest(
        routes.map((before) => {
          const turnDeg = travelDeg(before.pose, pose);
          const cost = before.cost + own + Math.max(0, turnDeg - reachDeg) + TRAVEL_WEIGHT * turnDeg;
          return { pose, cost, before };
        }),
      );
    });
  }
  const poses: Pose[] = [];
  for (let route: Route | undefined = cheapest(routes); route; route = route.before) poses.push(route.pose);
  return poses.reverse();
}

function withinReach(poses: readonly Pose[], reachDeg: number): Pose[] {
  let last: Pose | undefined;
  return poses.map((pose) => {
    last = last ? approach(last, pose, reachDeg) : pose;
    return last;
  });
}

/** Plans an arc within a mount's limits and slew rate. Undefined if none of it is in view. */
export function planPass(arc: Arc, mount: Mount, from?: Pose): PassPlan | undefined {
  const steps = Math.min(MOST_STEPS, Math.max(1, Math.ceil((arc.endMs - arc.startMs) / SECOND_MS)));
  const stepMs = Math.max(1, arc.endMs - arc.startMs) / steps;
  const reachDeg = Math.min((mount.slewDegS * stepMs) / SECOND_MS, LONGEST_REACH_DEG);
  const seen = Array.from({ length: steps + 1 }, (_, step) => arc.directionAt(arc.startMs + step * stepMs));
  let held = seen.find((direction) => direction !== undefined);
  if (!held) return undefined;
  const directions = seen.map((direction) => {
    held = direction ?? held;
    return held as Direction;
  });
  // A mount whose position is unknown is never far from the middle of its travel.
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

  const outages: Outage[] = [];
  for (const [step, pose] of poses.entries()) {
    if (!misses(pose, step)) continue;
    const timeMs = arc.startMs + step * stepMs;
    const open = step > 0 && misses(poses[step - 1] ?? pose, step - 1) ? outages.pop() : undefined;
    outages.push({
      startMs: open?.startMs ?? Math.max(arc.startMs, timeMs - stepMs),
      endMs: Math.min(arc.endMs, timeMs + stepMs),
      cause: open?.cause === "limits" || misses(ideal[step] ?? pose, step) ? "limits" : "slew",
    });
  }
  return {
    outages,
    poseAt(timeMs: number): Pose {
      const place = Math.min(Math.max((timeMs - arc.startMs) / stepMs, 0), steps);
      const step = Math.min(Math.floor(place), steps - 1);
      return between(poses[step] as Pose, poses[step + 1] as Pose, place - step);
    },
  };
}
