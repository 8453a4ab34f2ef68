import { z } from "zod";
import type { Orbits } from "../orbit/orbits.ts";
import { EARLIEST_MS, LATEST_MS } from "../time/units.ts";
import { actionSchema } from "./actions.ts";
import { clockRequestSchema } from "./clock-request.ts";
import type { RunEvent } from "./events.ts";
import type { Evidence } from "./evidence.ts";
import { faultSchema, type InjectedFault } from "./faults.ts";
import type { RouteResult } from "./route.ts";
import { nameSchema, type RouteMode, stationSchema } from "./scene.ts";
import type { Score } from "./score.ts";
import type { ClockStatus, OccupancyState } from "./vocabulary.ts";

/** Each role, except `adapter`, includes the rights of those before it. */
export const ROLES = ["viewer", "operator", "instructor", "adapter"] as const;
export type Role = (typeof ROLES)[number];

const MAX_EVENTS_PER_PAGE = 10_000;

const nothing = z.strictObject({}).default({});
const span = z.strictObject({ fromMs: z.number(), toMs: z.number() });
const place = z.union([nameSchema, stationSchema.pick({ latDeg: true, lonDeg: true, altM: true })]);
const run = z.string().max(100);

/** What a viewer can ask of a server. Each is `POST /v1/NAME`, and a Socket.IO event with an acknowledgement. */
export const REQUESTS = {
  plan: { role: "viewer", body: span },
  history: { role: "viewer", body: span },
  orbits: { role: "viewer", body: z.strictObject({ timeMs: z.number().min(EARLIEST_MS).max(LATEST_MS) }) },
  routes: { role: "viewer", body: z.strictObject({ from: place, to: place }) },
  events: {
    role: "viewer",
    body: z.strictObject({
      run: run.optional(),
      since: z.int().min(0).default(0),
      before: z.int().min(1).optional().describe("Gives the last page before this sequence number."),
      limit: z.int().min(1).max(MAX_EVENTS_PER_PAGE).default(1000),
      type: z.array(z.string().max(100)).max(50).optional(),
      about: z.string().max(300).optional().describe("A loop, satellite, station or service."),
      from: z.string().max(100).optional(),
      to: z.string().max(100).optional(),
    }),
  },
  runs: { role: "instructor", body: nothing },
  clock: { role: "operator", body: clockRequestSchema },
  /** The body may also hold `by`, the operator's name. A token's name overrides it. */
  action: { role: "operator", body: actionSchema },
  preview: { role: "operator", body: actionSchema },
  /** The body may also hold `forS`, after which the fault ends. */
  "inject-fault": { role: "instructor", body: faultSchema },
  "clear-fault": { role: "instructor", body: z.strictObject({ id: z.int() }) },
  exercise: { role: "instructor", body: nothing },
  scenarios: { role: "instructor", body: nothing },
  "load-scenario": {
    role: "instructor",
    body: z.strictObject({
      name: nameSchema.describe("A shipped scenario, or what to call `text`."),
      text: z
        .string()
        .max(200_000)
        .optional()
        .describe("YAML. Its `config` is a preset, or the served one's name."),
      trainee: z
        .boolean()
        .default(false)
        .describe("Leaves the scenario's actions out, for a person to find."),
    }),
  },
  debrief: { role: "instructor", body: nothing },
  "open-replay": { role: "instructor", body: z.strictObject({ run: run.optional() }).default({}) },
  branch: { role: "instructor", body: nothing },
} as const satisfies Record<string, { role: Role; body: z.ZodType }>;

export type RequestName = keyof typeof REQUESTS;
type Extras = { action: { by?: string }; "inject-fault": { forS?: number } };
export type BodyOf<Name extends RequestName> = z.input<(typeof REQUESTS)[Name]["body"]> &
  (Name extends keyof Extras ? Extras[Name] : unknown);

export interface LoopInterval {
  readonly loop: string;
  readonly startMs: number;
  readonly endMs: number;
}

type PlannedInterval = LoopInterval & { satellite: string };

export interface RecordedRun {
  readonly id: string;
  readonly config: string;
  readonly scenario: string | null;
  /** The time of day at which it was first served. */
  readonly created: string;
  readonly startMs: number;
  readonly endMs: number;
  readonly events: number;
  readonly branchedFrom: { run: string; timeMs: number } | null;
}

export interface Results {
  /** Under the present rules. A hold without a window (muted, inhibited or refused) is planned dark time. */
  plan: { holds: PlannedInterval[]; windows: PlannedInterval[] };
  /** Observed occupancy since the last jump, up to now. `truncated`: only the latest spans are given. */
  history: {
    spans: (LoopInterval & {
      state: OccupancyState;
      transmitters: string[];
      evidence?: Evidence | undefined;
    })[];
    truncated: boolean;
  };
  /** Of ephemerides and histories, the excerpt for that time's UTC day. Other orbits are whole. */
  orbits: { orbits: Orbits };
  /** Over the loops that are observed to be lit. */
  routes: Record<RouteMode, RouteResult>;
  /** `next` is the `since` of the following page. */
  events: { run: string; events: RunEvent[]; next: number; more: boolean };
  runs: { runs: RecordedRun[] };
  clock: ClockStatus & { time: string };
  /** `stored` is false if a restart would not have it. `done` then says why. */
  action: { done: string; stored?: false };
  /** What the action would do at `timeMs`, which is now. It is refused for the same reasons as the action. */
  preview: { done: string; timeMs: number; darkens: { loop: string; fromMs: number }[] };
  "inject-fault": InjectedFault;
  "clear-fault": InjectedFault;
  /** Without a scenario, the score has no expectations, and covers the run so far. */
  exercise: { faults: InjectedFault[]; score: Score };
  scenarios: { scenarios: { name: string; description: string; config: string; durationS: number }[] };
  /** These three replace the run. Every viewer gets a new snapshot, and the clock is paused. */
  "load-scenario": { run: string };
  "open-replay": { run: string };
  /** Starts a run from the instant that a replay shows. */
  branch: { run: string };
  debrief: { fileName: string; html: string };
}
