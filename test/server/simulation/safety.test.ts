import fc from "fast-check";
import { expect, it } from "vitest";
import { AdapterSession } from "../../../client/adapters/session/adapter-session.ts";
import { simulatedController } from "../../../client/adapters/simulated.ts";
import type { Simulation } from "../../../server/simulation/simulation.ts";
import { worstGsoSeparationDeg } from "../../../shared/orbit/gso-separation.ts";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import type { TransmitWindow } from "../../../shared/protocol/adapter.ts";
import { anyPolicy, only } from "../../support/headless.ts";
import { played, scenario } from "../../support/scenarios.ts";

const DURATION_S = 14 * 3600;
/** Few targets, and times that crowd round handovers, so that steps get in each other's way. */
const satellite = fc.constantFrom("S1", "S2", "S3", "S4", "S7", "S8");
const loop = fc.constantFrom("L1", "L3");
const at = fc.oneof(
  fc.integer({ min: 0, max: DURATION_S }),
  fc
    .tuple(fc.constantFrom(3590, 7170, 10_770, 17_950, 25_131), fc.integer({ min: -20, max: 20 }))
    .map(([a, b]) => a + b),
);
const seconds = fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 20_000 }));
const named = (key: string, ...names: string[]) => ({ [key]: fc.constantFrom(...names) });

const anyFault = fc.oneof(
  fc.record({
    ...named(
      "fault",
      "satellite-failed",
      "transmitter-stuck-on",
      "transmitter-fails-to-start",
      "adapter-link-down",
    ),
    target: satellite,
  }),
  fc.record({
    ...named("fault", "transmitter-starts-late", "commands-delayed"),
    target: satellite,
    delayS: seconds,
  }),
  fc.record({ ...named("fault", "commands-lost"), target: satellite, probability: fc.constantFrom(0.5, 1) }),
  fc.record({
    ...named("fault", "adapter-clock-offset"),
    target: satellite,
    offsetS: fc.integer({ min: -60, max: 60 }),
  }),
  fc.record({
    ...named("fault", "antenna-stalled", "adapter-link-down", "commands-lost"),
    ...named("target", "Svalbard", "Tokyo"),
  }),
);
const anyAction = fc.oneof(
  fc.record({
    ...named("action", "mute", "unmute", "inhibit", "cover", "cover", "release", "resend"),
    target: satellite,
  }),
  fc.record({
    ...named("action", "mute", "unmute", "acknowledge", "shelve", "clear"),
    target: fc.constant("all"),
  }),
  fc.record({ ...named("action", "hold-handover", "release-handover"), target: loop }),
  fc.record({
    ...named("action", "move-handover"),
    target: loop,
    byS: fc.integer({ min: -9000, max: 9000 }),
  }),
  anyPolicy.map((policy) => ({ action: "set-policy", ...policy })),
);
const anyStep = fc.oneof(
  fc
    .tuple(at, anyFault, fc.option(seconds, { nil: undefined }))
    .map(([time, fault, lasts]) => ({ at: time, ...fault, for: lasts })),
  fc.tuple(at, anyAction).map(([time, action]) => ({ at: time, ...action })),
);

/** Attaches simulated adapters, and records at their end what each payload was told and what it did. */
function spy() {
  const log: { id: string; timeMs: number; windows?: TransmitWindow[]; on?: boolean }[] = [];
  const equip = (simulation: Simulation) => {
    for (const { kind, id } of simulation.hub.links) {
      const session = new AdapterSession(
        id,
        simulatedController(kind, simulation.constellation),
        (message) => {
          if (message.type === "telemetry")
            log.push({ id, timeMs: message.timeMs, on: message.transmitting === true });
        },
      );
      const admission = simulation.accept({
        builtIn: true,
        send: (message) => {
          if (message.type === "schedule")
            log.push({ id, timeMs: simulation.scheduler.nowMs, windows: message.windows });
          session.receive(message);
        },
        close: () => session.closed(),
      });
      session.opened((message) => admission.receive(message));
    }
  };
  return { log, equip };
}

function spansOn(log: ReturnType<typeof spy>["log"], satellite: string, endMs: number) {
  const spans: [number, number][] = [];
  let sinceMs: number | undefined;
  for (const { on, timeMs } of [
    ...log.filter(({ id, on }) => id === satellite && on !== undefined),
    { on: false, timeMs: endMs },
  ]) {
    if (sinceMs !== undefined && !on && timeMs > sinceMs) spans.push([sinceMs, timeMs]);
    sinceMs = on ? (sinceMs ?? timeMs) : undefined;
  }
  return spans;
}

it("under any faults and actions, no healthy payload is on without a window, no window nears the GSO arc, and no dark loop goes without an alarm", () => {
  const seen = { on: 0, dark: 0, stretched: 0 };
  fc.assert(
    fc.property(
      fc.array(anyStep, { minLength: 3, maxLength: 14 }),
      anyPolicy,
      fc.constantFrom("n4", "n4", "n8"),
      fc.constantFrom(0, 10, 30, 45),
      fc.boolean(),
      (timeline, handover, config, minGsoSeparationDeg, autoCover) => {
        const settings = { tickS: 3600, handover, safety: { minGsoSeparationDeg, autoCover } };
        const given = scenario({ config, duration: DURATION_S, timeline, settings });
        const { log, equip } = spy();
        const { events, stats } = played(given, equip);
        const constellation = createConstellation(given.scene.orbits);
        const faulted = (id: string, kinds: RegExp) =>
          given.steps.some(
            (step) => "fault" in step && step.fault.target === id && kinds.test(step.fault.fault),
          );

        for (const id of constellation.satellites.filter((id) => !faulted(id, /stuck-on|clock-offset/))) {
          const schedules = log.filter((entry) => entry.id === id && entry.windows);
          const rules = only(events, "rules");
          for (const [startMs, endMs] of spansOn(log, id, given.endMs)) {
            seen.on++;
            const changes = [
              ...schedules.map(({ timeMs }) => timeMs),
              ...rules.map(({ time }) => Date.parse(time)),
            ];
            for (const timeMs of [
              startMs,
              endMs - 1,
              ...changes.filter((ms) => ms > startMs && ms < endMs),
            ]) {
              const inside = ({ windows = [] }: { windows?: TransmitWindow[] }) =>
                windows.some((window) => window.startMs <= timeMs && timeMs < window.endMs);
              const received = schedules.filter((schedule) => schedule.timeMs <= timeMs);
              if (faulted(id, /commands|link-down/)) {
                expect(received.some(inside), `${id} is on at ${timeMs}`).toBe(true);
                continue;
              }
              expect(inside(received.at(-1) ?? {}), `${id} is on at ${timeMs}`).toBe(true);
              const { muted = [], inhibited = [] } =
                rules.findLast(({ time }) => Date.parse(time) <= timeMs)?.rules ?? {};
              expect([...muted, ...inhibited]).not.toContain(id);
            }
          }
        }

        const sent = new Map(
          log.flatMap(({ id, windows = [] }) =>
            windows.map((window) => [JSON.stringify(window), { id, window }]),
          ),
        );
        for (const { id, window } of sent.values()) {
          const spanMs = window.endMs - 1 - window.startMs;
          if (spanMs > (constellation.dwellS + 200) * 1000) seen.stretched++;
          const angles = Array.from({ length: 51 }, (_, step) =>
            worstGsoSeparationDeg(
              constellation.stateOf(id, window.startMs + (spanMs * step) / 50)?.positionKm as never,
            ),
          );
          expect(Math.min(...angles)).toBeGreaterThanOrEqual(minGsoSeparationDeg);
        }

        const policies = [handover, ...only(events, "rules").map(({ rules }) => rules.policy)];
        const guardS = Math.max(
          ...policies.map((policy) => (policy && "guardS" in policy ? policy.guardS : 0)),
        );
        // A silent link is noticed only after the time-out.
        const deaf = given.steps.some((step) => "fault" in step && step.fault.fault === "adapter-link-down");
        const allowedMs = (guardS + 0.5 + (deaf ? 5 : 0)) * 1000;
        for (const [id, history] of stats.loops) {
          const alarms = only(events, "alarm").filter(
            ({ kind, target }) => target === id && /loop-(dark|unknown)/.test(kind),
          );
          for (const { kind: state, startMs, endMs } of history.spans(given.endMs)) {
            if (state !== "dark" || endMs - startMs <= allowedMs) continue;
            seen.dark++;
            const later = alarms
              .map(({ time }) => Date.parse(time))
              .filter((ms) => ms > startMs + allowedMs && ms < endMs);
            for (const timeMs of [startMs + allowedMs, ...later]) {
              const latest = new Map(
                alarms
                  .filter(({ time }) => Date.parse(time) <= timeMs)
                  .map(({ kind, active }) => [kind, active]),
              );
              expect([...latest.values()], `${id} is dark at ${timeMs}`).toContain(true);
            }
          }
        }
      },
    ),
    { numRuns: Number(process.env.RUNS ?? 100) },
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
});
