import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { applyEvent, EMPTY_BOARD } from "../../../shared/protocol/board.ts";
import { eventSchema } from "../../../shared/protocol/events.ts";
import { sceneSchema } from "../../../shared/protocol/scene.ts";

export const EPOCH_MS = Date.UTC(2026, 0, 1);

export const scene = sceneSchema.parse({
  name: "n4",
  epochMs: EPOCH_MS,
  orbits: { kind: "ideal", epochMs: EPOCH_MS, n: 2, loopHours: 4, trackLongitudesDeg: [0] },
  stations: [
    { name: "Svalbard", latDeg: 78.23, lonDeg: 15.39, altM: 500 },
    { name: "Quito", latDeg: -0.18, lonDeg: -78.47, altM: 2850, role: "gateway" },
  ],
});

export const run = { scene, constellation: createConstellation(scene.orbits) };

export const hour = (hours) => new Date(EPOCH_MS + hours * 3_600_000).toISOString();

export const eventOf = (body, seq = 1) => eventSchema.parse({ seq, time: hour(0), ...body });

export const boardOf = (...bodies) =>
  bodies.map((body, index) => eventOf(body, index + 1)).reduce(applyEvent, EMPTY_BOARD);

export const occupancy = (loop, state, ...transmitters) => ({
  type: "occupancy",
  loop,
  state,
  satellite: transmitters[0] ?? null,
  transmitters,
});

export const adapter = (id, change = {}) => ({
  type: "adapter",
  kind: "payload",
  id,
  connected: true,
  builtIn: false,
  simulated: false,
  driver: "rigctld",
  fault: null,
  ...change,
});

export const hold = (satellite, fromHours, toHours) => ({
  satellite,
  start: hour(fromHours),
  end: hour(toHours),
});

/** S1 holds a loop until hour 4, and S2 until hour 8, unless `change` says otherwise. */
export const planOf = (loop, change = {}) => ({
  type: "plan",
  loop,
  holder: hold("S1", 0, 4),
  next: hold("S2", 4, 8),
  ...change,
});

export const darkTime = (kind, fromHours, untilHours, cause = `of the ${kind}`) => ({
  kind,
  cause,
  from: hour(fromHours),
  until: untilHours === null ? null : hour(untilHours),
});

export const alarm = (kind, target, change = {}) => ({
  id: `${kind}/${target}`,
  kind,
  target,
  severity: "critical",
  message: "",
  raised: hour(0),
  active: true,
  acknowledged: false,
  shelvedUntil: null,
  ...change,
});
