import type { Score, Verdict } from "../../../shared/protocol/score.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import { ALL, matchesAlarm } from "../../input/configs/targets.ts";
import type { Expectation, Scenario } from "../../input/scenario-files/scenario.ts";
import type { AlarmOccurrence, RunStats } from "./run-stats.ts";

type Measured = Omit<Score, "passed" | "expectations">;

/** To the microsecond. */
const seconds = (ms: number): number => Math.round(ms * 1000) / (1000 * SECOND_MS);

/** Each service's outage and availability up to an instant. */
export function servicesIn(stats: RunStats, nowMs: number): Score["services"] {
  const endMs = Math.min(nowMs, stats.endMs);
  return [...stats.services].map(([name, history]) => {
    const outageMs = history.totalMs("down", endMs);
    return {
      name,
      outageS: seconds(outageMs),
      availability: 1 - outageMs / Math.max(1, endMs - stats.startMs),
    };
  });
}

function alarmOf({ raised, acknowledgedMs, clearedMs }: AlarmOccurrence): Score["alarms"][number] {
  const { id, time } = raised;
  const after = (timeMs: number | undefined): number | null =>
    timeMs === undefined ? null : seconds(timeMs - Date.parse(time));
  return { id, raised: time, acknowledgeS: after(acknowledgedMs), recoverS: after(clearedMs) };
}

/** The values that an expectation must hold for, or why there are none. */
function valuesFor({ metric, of }: Expectation, measured: Measured, stats: RunStats): number[] | string {
  const meant = (name: string): boolean => of === undefined || name === of;
  const alarms = measured.alarms.filter(({ id }) => matchesAlarm(of ?? ALL, id));
  switch (metric) {
    case "darkS":
    case "overlapS":
    case "unknownS":
      return measured.loops.filter(({ id }) => meant(id)).map((loop) => loop[metric]);
    case "outsideLoopS":
      return [measured.outsideLoopS];
    case "outageS":
      return measured.services.filter(({ name }) => meant(name)).map(({ outageS }) => outageS);
    case "spaceHops":
    case "interLoopLinks": {
      const names = [...stats.services.keys()].filter(meant);
      const unrouted = names.find((name) => !stats.longestRoutes.has(name));
      return unrouted
        ? `${unrouted} never had a route`
        : names.flatMap((name) => stats.longestRoutes.get(name)?.[metric] ?? []);
    }
    case "switchErrorMs": {
      const errorsMs = [...stats.worstSwitchErrorsMs]
        .filter(([loop]) => meant(loop))
        .map(([, errorMs]) => errorMs);
      return errorsMs.length > 0 ? [Math.max(...errorsMs)] : "no switch was observed";
    }
    case "alarms":
      return [alarms.length];
    default: {
      const open = alarms.find((alarm) => alarm[metric] === null);
      if (open) return `${open.id} was never ${metric === "recoverS" ? "cleared" : "acknowledged"}`;
      return alarms.length > 0 ? alarms.flatMap((alarm) => alarm[metric] ?? []) : "no such alarm was raised";
    }
  }
}

function textOf({ metric, of, min, max }: Expectation): string {
  const limits = [min !== undefined && `at least ${min}`, max !== undefined && `at most ${max}`].filter(
    Boolean,
  );
  return `${metric}${of === undefined ? "" : ` of ${of}`} ${min === max ? `exactly ${max}` : limits.join(" and ")}`;
}

function verdictOn(expectation: Expectation, measured: Measured, stats: RunStats): Verdict {
  const { metric, min = -Infinity, max = Infinity } = expectation;
  const text = textOf(expectation);
  const values = valuesFor(expectation, measured, stats);
  if (typeof values === "string") return { metric, text, value: null, passed: false, note: values };
  const outside = values.filter((value) => value < min || value > max);
  const value = (outside.length > 0 ? outside : values).reduce((a, b) => Math.max(a, b));
  return { metric, text, value, passed: outside.length === 0 };
}

/** The score up to `nowMs`. A run without a scenario has figures, and nothing to pass. */
export function scoreOf(
  stats: RunStats,
  nowMs: number,
  scenario: Pick<Scenario, "name" | "seed" | "expectations">,
): Score {
  const endMs = Math.min(nowMs, stats.endMs);
  const measured: Measured = {
    scenario: scenario.name,
    seed: scenario.seed,
    start: isoTime(stats.startMs),
    end: isoTime(endMs),
    finished: nowMs >= stats.endMs,
    loops: [...stats.loops].map(([id, history]) => ({
      id,
      darkS: seconds(history.totalMs("dark", endMs)),
      overlapS: seconds(history.totalMs("overlap", endMs)),
      unknownS: 0,
      evidenceS: {},
    })),
    outsideLoopS: seconds(stats.strays.totalMs("some", endMs)),
    services: servicesIn(stats, endMs),
    handovers: { ...stats.handovers },
    alarms: stats.occurrences.map(alarmOf),
    problems: [...stats.problems],
  };
  const expectations = scenario.expectations.map((expectation) => verdictOn(expectation, measured, stats));
  const passed =
    expectations.length > 0 && expectations.every((verdict) => verdict.passed) && stats.problems.length === 0;
  return { passed, ...measured, expectations };
}

/** A verdict in a line, such as `darkS of L1 at most 0: 14360.682`. */
export function describeVerdict({ text, value, note }: Verdict): string {
  return `${text}: ${value === null ? note : Number(value.toFixed(3))}`;
}
