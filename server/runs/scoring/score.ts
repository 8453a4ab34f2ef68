import { evidenceSchema } from "../../../shared/protocol/evidence.ts";
import type { Score, Verdict } from "../../../shared/protocol/score.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import { ALL, matchesAlarm } from "../../input/configs/targets.ts";
import type { Expectation, Scenario } from "../../input/scenario-files/scenario.ts";
import { mayHideAlarm } from "./hidden-alarms.ts";
import type { LoopHistory } from "./loop-history.ts";
import type { AlarmOccurrence, RunStats } from "./run-stats.ts";

type Measured = Omit<Score, "passed" | "expectations">;

/** A value, with the least and the most that the truth may be, since some time was unknown. */
interface Bounded {
  readonly value: number;
  readonly least: number;
  readonly most: number;
}

const exactly = (value: number): Bounded => ({ value, least: value, most: value });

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

function loopOf(id: string, history: LoopHistory, endMs: number): Score["loops"][number] {
  const totalS = (kind: Parameters<LoopHistory["totalMs"]>[0]): number =>
    seconds(history.totalMs(kind, endMs));
  const evidence = evidenceSchema.options.filter((kind) => totalS(kind) > 0);
  return {
    id,
    darkS: totalS("dark"),
    overlapS: totalS("overlap"),
    unknownS: totalS("unknown"),
    evidenceS: Object.fromEntries(evidence.map((kind) => [kind, totalS(kind)])),
  };
}

function alarmOf({ raised, acknowledgedMs, clearedMs }: AlarmOccurrence): Score["alarms"][number] {
  const { id, time } = raised;
  const after = (timeMs: number | undefined): number | null =>
    timeMs === undefined ? null : seconds(timeMs - Date.parse(time));
  return { id, raised: time, acknowledgeS: after(acknowledgedMs), recoverS: after(clearedMs) };
}

/** The values that an expectation must hold for, or why there are none. */
function valuesFor(
  { metric, of }: Expectation,
  measured: Measured,
  stats: RunStats,
  endMs: number,
): Bounded[] | string {
  const meant = (name: string): boolean => of === undefined || name === of;
  const alarms = measured.alarms.filter(({ id }) => matchesAlarm(of ?? ALL, id));
  const loops = measured.loops.filter(({ id }) => meant(id));
  switch (metric) {
    case "darkS":
    case "overlapS":
      return loops.map(({ id, [metric]: value }) => {
        const maybeMs = stats.loops
          .get(id)
          ?.totalMs(metric === "darkS" ? "maybe-dark" : "maybe-overlap", endMs);
        return { value, least: value, most: value + seconds(maybeMs ?? 0) };
      });
    case "unknownS":
      return (of === undefined ? [measured] : loops).map(({ unknownS }) => exactly(unknownS));
    case "outsideLoopS": {
      const value = measured.outsideLoopS;
      return [{ ...exactly(value), most: value + seconds(stats.unknown.totalMs("payload", endMs)) }];
    }
    case "outageS":
      return measured.services
        .filter(({ name }) => meant(name))
        .map(({ name, outageS: value }) => {
          // Routes follow reports, so they may be wrong either way while a loop is unknown.
          const used = measured.loops.filter(
            ({ id }) => stats.longestRoutes.get(name)?.loops.has(id) ?? true,
          );
          const unknownS = used.reduce((sumS, loop) => sumS + loop.unknownS, 0);
          return { value, least: Math.max(0, value - unknownS), most: value + unknownS };
        });
    case "spaceHops":
    case "interLoopLinks": {
      const names = [...stats.services.keys()].filter(meant);
      const unrouted = names.find((name) => !stats.longestRoutes.has(name));
      return unrouted
        ? `${unrouted} never had a route`
        : names.flatMap((name) => stats.longestRoutes.get(name)?.[metric] ?? []).map(exactly);
    }
    case "switchErrorMs": {
      const errorsMs = [...stats.worstSwitchErrorsMs]
        .filter(([loop]) => meant(loop))
        .map(([, errorMs]) => errorMs);
      if (errorsMs.length === 0) return "no switch was observed";
      // A switch that nobody saw may have come at any point of the unknown time.
      const unseenMs = Math.max(...loops.map(({ unknownS }) => unknownS * SECOND_MS));
      const value = Math.max(...errorsMs);
      return [{ ...exactly(value), most: Math.max(value, unseenMs) }];
    }
    case "alarms":
      return [
        { ...exactly(alarms.length), most: mayHideAlarm(stats, of ?? ALL, endMs) ? Infinity : alarms.length },
      ];
    default: {
      const open = alarms.find((alarm) => alarm[metric] === null);
      if (open) return `${open.id} was never ${metric === "recoverS" ? "cleared" : "acknowledged"}`;
      return alarms.length > 0
        ? alarms.flatMap((alarm) => alarm[metric] ?? []).map(exactly)
        : "no such alarm was raised";
    }
  }
}

function textOf({ metric, of, min, max }: Expectation): string {
  const limits = [min !== undefined && `at least ${min}`, max !== undefined && `at most ${max}`].filter(
    Boolean,
  );
  return `${metric}${of === undefined ? "" : ` of ${of}`} ${min === max ? `exactly ${max}` : limits.join(" and ")}`;
}

function verdictOn(expectation: Expectation, measured: Measured, stats: RunStats, endMs: number): Verdict {
  const { metric, min = -Infinity, max = Infinity } = expectation;
  const text = textOf(expectation);
  const values = valuesFor(expectation, measured, stats, endMs);
  if (typeof values === "string") return { metric, text, value: null, passed: false, note: values };
  const largest = (some: Bounded[]): Bounded => some.reduce((a, b) => (b.value > a.value ? b : a));
  const outside = values.filter(({ value }) => value < min || value > max);
  if (outside.length > 0) return { metric, text, value: largest(outside).value, passed: false };
  const doubtful = values.find(({ least, most }) => least < min || most > max);
  if (!doubtful) return { metric, text, value: largest(values).value, passed: true };
  const [least, most] = [doubtful.least, doubtful.most].map((bound) => Number(bound.toFixed(3)));
  return {
    metric,
    text,
    value: doubtful.value,
    passed: false,
    note: `with the unknown time, it may be anything from ${least} ${most === Infinity ? "up" : `to ${most}`}`,
  };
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
    loops: [...stats.loops].map(([id, history]) => loopOf(id, history, endMs)),
    outsideLoopS: seconds(stats.strays.totalMs("some", endMs)),
    unknownS: seconds(stats.unknown.totalMs("some", endMs)),
    services: servicesIn(stats, endMs),
    handovers: { ...stats.handovers },
    alarms: stats.occurrences.map(alarmOf),
    problems: [...stats.problems],
  };
  const expectations = scenario.expectations.map((expectation) =>
    verdictOn(expectation, measured, stats, endMs),
  );
  const passed =
    expectations.length > 0 && expectations.every((verdict) => verdict.passed) && stats.problems.length === 0;
  return { passed, ...measured, expectations };
}

/** A verdict in a line, such as `darkS of L1 at most 0: 14360.682`. */
export function describeVerdict({ text, value, note }: Verdict): string {
  return `${text}: ${[value === null ? [] : Number(value.toFixed(3)), note ?? []].flat().join(", but ")}`;
}
