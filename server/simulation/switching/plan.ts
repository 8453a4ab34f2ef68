import { edgesMsOf, withAbsences } from "../../../shared/orbit/absences.ts";
import type { Constellation, Pass } from "../../../shared/orbit/constellation.ts";
import { orbitSourceOf } from "../../../shared/orbit/orbits.ts";
import { stateSpanAt } from "../../../shared/orbit/state-spans.ts";
import { length } from "../../../shared/orbit/vector.ts";
import type { TransmitWindow } from "../../../shared/protocol/adapter.ts";
import { type Outage, outagesOf } from "../../../shared/protocol/outages.ts";
import { isCovered, NO_RULES, type Rules, tripOf } from "../../../shared/protocol/rules.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import { marginMs } from "../../input/configs/policy.ts";
import { coverAbsences } from "./cover-absences.ts";
import { GsoLimit, LONGEST_REACH_MS, lastMsWhile, type SatelliteInterval } from "./gso-limit.ts";
import { type Hold, joined, moved } from "./holds.ts";

export interface PlannedWindow extends TransmitWindow {
  readonly satellite: string;
}

type Settings = Pick<Scene, "orbits" | "handover" | "safety" | "outages">;

/** Who should hold each loop and transmit when. It depends on the orbits and the rules, never on a tick. */
export class Plan {
  readonly constellation: Constellation;
  readonly rules: Rules;
  readonly outages: readonly Outage[];
  /** The constellation with the passes that the outages leave, in which other satellites stand in. */
  readonly served: Constellation;
  readonly gso: GsoLimit;
  readonly marginMs: number;
  readonly #settings: Settings;
  /** Like `served`, with the covers in loops that are places. */
  readonly #flown: Constellation;
  /** The instants at which an outage or a satellite's data begins or ends. */
  readonly #cutsMs: ReadonlySet<number>;

  constructor(
    constellation: Constellation,
    settings: Settings,
    rules = NO_RULES,
    gso = new GsoLimit(constellation, settings.safety.minGsoSeparationDeg),
  ) {
    this.constellation = constellation;
    this.#settings = settings;
    this.rules = rules;
    this.outages = outagesOf(settings, rules);
    this.served = withAbsences(constellation, this.outages);
    const covered = coverAbsences(rules.covers, orbitSourceOf(settings.orbits).fleetLoops ?? [], this.served);
    this.#flown =
      covered.length > 0 ? withAbsences(constellation, [...this.outages, ...covered]) : this.served;
    this.#cutsMs = new Set([
      ...edgesMsOf(this.outages),
      ...(constellation.candidates ?? []).flatMap(({ edgesMs = [] }) => edgesMs),
    ]);
    this.gso = gso;
    this.marginMs = marginMs(rules.policy ?? settings.handover);
  }

  under(rules: Rules): Plan {
    return new Plan(this.constellation, this.#settings, rules, this.gso);
  }

  /** The holds that include any instant of [fromMs, toMs], in order. */
  holds(loop: string, fromMs: number, toMs: number): Hold[] {
    const { constellation, rules } = this;
    const within = (holds: Hold[]): Hold[] =>
      holds.filter(({ startMs, endMs }) => endMs > fromMs && startMs <= toMs);
    if (rules.covers.length === 0 && rules.moves.length === 0) {
      return within(this.#passes(loop, fromMs, toMs).map((pass) => this.holdOf(pass)));
    }
    // Wide enough for every pass that bears on these holds, so that they are the same whatever range is asked for.
    const aroundMs = 3 * LONGEST_REACH_MS + 2 * constellation.dwellS * SECOND_MS;
    const passes = this.#passes(loop, fromMs - aroundMs, toMs + aroundMs);
    const moves = rules.moves.filter((move) => move.loop === loop).sort((a, b) => a.plannedMs - b.plannedMs);
    return within(moves.reduce((holds, move) => moved(holds, move, this), joined(this.#covered(passes))));
  }

  /**
   * The windows that include any instant of [fromMs, toMs], in order. The interlock has not seen them yet.
   * A covered satellite has none, not even for the overlap of a pass that was over before its cover.
   */
  windows(loop: string, fromMs: number, toMs: number): PlannedWindow[] {
    return this.holds(loop, fromMs - this.marginMs, toMs + Math.abs(this.marginMs))
      .filter((hold) => this.keptOffBy(hold) === undefined && !isCovered(this.rules, hold.satellite))
      .map((hold) => this.windowOf(hold))
      .filter(({ startMs, endMs }) => startMs < endMs && endMs > fromMs && startMs <= toMs);
  }

  /** The override that leaves a hold without a window. */
  keptOffBy({ satellite, pass }: Hold): "mute" | "inhibit" | "trip" | undefined {
    const { rules } = this;
    if (rules.muted.includes(satellite)) return "mute";
    if (rules.inhibited.includes(satellite)) return "inhibit";
    const trip = tripOf(rules, satellite);
    return trip && pass.entryMs < (trip.untilMs ?? Infinity) ? "trip" : undefined;
  }

  /** When a hold's transmitter is on. An overlap does not reach into an outage. */
  onTimeOf({ satellite, startMs, endMs, pass }: Hold): SatelliteInterval {
    const available = this.#availableAround(pass);
    return {
      satellite,
      startMs: Math.max(startMs - this.marginMs, available.fromMs),
      endMs: Math.min(endMs + this.marginMs, available.untilMs),
    };
  }

  /** A window keeps its id when its edges move. The id is slow to write, so a search takes `onTimeOf`. */
  windowOf(hold: Hold): PlannedWindow {
    const { loop, satellite, pass } = hold;
    return { id: `${loop}/${satellite}/${isoTime(pass.entryMs)}`, loop, ...this.onTimeOf(hold) };
  }

  /** Why the interlock refuses a hold's window, if it does. */
  refusalOf(hold: Hold): string | undefined {
    return this.gso.violationIn(this.onTimeOf(hold));
  }

  /** The latest end that the GSO limit and the satellite's outages allow a hold. */
  latestEndMs({ pass }: Hold): number {
    const { endMs } = this.holdOf(pass);
    const reachMs = this.gso.reachMs(pass.satellite, endMs, 1) - Math.max(0, this.marginMs);
    return Math.max(endMs, Math.min(reachMs, this.#availableAround(pass).untilMs));
  }

  /** The earliest start that the GSO limit and the satellite's outages allow a hold. */
  earliestStartMs({ pass }: Hold): number {
    const { startMs } = this.holdOf(pass);
    const reachMs = this.gso.reachMs(pass.satellite, startMs, -1) + Math.max(0, this.marginMs);
    return Math.min(startMs, Math.max(reachMs, this.#availableAround(pass).fromMs));
  }

  /**
   * A design's pass is its loop, and the interlock takes or refuses it whole. An imported satellite with no
   * partner at hand has its pass from the equator on, so it holds the loop for the part that is clear of the arc.
   * So does a satellite that stands in for another.
   */
  holdOf(pass: Pass): Hold {
    const { loop, satellite, entryMs, exitMs } = pass;
    const whole = { loop, satellite, startMs: entryMs, endMs: exitMs, pass };
    const isCut = pass.standsIn || orbitSourceOf(this.#settings.orbits).passesReachEquator;
    const clearMs = isCut ? this.#clearInstantMs(pass) : undefined;
    if (clearMs === undefined) return whole;
    const slackMs = Math.max(0, this.marginMs);
    const available = this.#availableAround(pass);
    const firstMs = Math.max(entryMs - slackMs, available.fromMs);
    const lastMs = Math.min(exitMs + slackMs, available.untilMs) - 1;
    const clearFromMs = this.gso.reachMs(satellite, clearMs, -1, clearMs - firstMs);
    const clearToMs = this.gso.reachMs(satellite, clearMs, 1, lastMs - clearMs);
    const startMs = clearFromMs > firstMs ? clearFromMs + slackMs : entryMs;
    const endMs = clearToMs < lastMs ? clearToMs - slackMs : exitMs;
    return startMs < endMs ? { ...whole, startMs, endMs } : whole;
  }

  isCovered({ satellite, entryMs, exitMs }: Pass): boolean {
    return this.rules.covers.some(
      (cover) =>
        cover.satellite === satellite && exitMs > cover.fromMs && entryMs < (cover.untilMs ?? Infinity),
    );
  }

  /** Whether a pass's hold is over before the policy's guard lets it begin. */
  isWithinGuard(pass: Pass): boolean {
    if (this.marginMs >= 0) return false;
    const { startMs, endMs } = this.holdOf(pass);
    return endMs - startMs <= -2 * this.marginMs;
  }

  /** The passes that are worth planning. What an outage or an ephemeris's end leaves near the arc is not. */
  #passes(loop: string, fromMs: number, toMs: number): Pass[] {
    const isMakeshift = ({ standsIn, entryMs, exitMs }: Pass): boolean =>
      standsIn || this.#cutsMs.has(entryMs) || this.#cutsMs.has(exitMs);
    return this.#flown
      .passesOf(loop, fromMs, toMs)
      .filter(
        (pass) => !this.isWithinGuard(pass) && !(isMakeshift(pass) && this.refusalOf(this.holdOf(pass))),
      );
  }

  /** An instant of a pass that is clear of the arc. A pass that is cut short may be so only at one end. */
  #clearInstantMs({ satellite, entryMs, exitMs }: Pass): number | undefined {
    return [Math.round((entryMs + exitMs) / 2), entryMs, exitMs - 1].find((timeMs) =>
      this.gso.allows(satellite, timeMs),
    );
  }

  /** The time around a pass in which its satellite is in service, and has data. */
  #availableAround({ satellite, entryMs }: Pass): { fromMs: number; untilMs: number } {
    const span = stateSpanAt(this.constellation, satellite, entryMs);
    let [fromMs, untilMs] = [span?.fromMs ?? entryMs, (span?.toMs ?? entryMs) + 1];
    for (const outage of this.outages) {
      if (outage.target !== satellite) continue;
      if (outage.untilMs <= entryMs) fromMs = Math.max(fromMs, outage.untilMs);
      else untilMs = Math.min(untilMs, outage.fromMs);
    }
    return { fromMs, untilMs };
  }

  /** With a satellite left out, the rule is still that the one farthest from the equator holds the loop. */
  #covered(passes: readonly Pass[]): Hold[] {
    const holds: Hold[] = [];
    for (const [index, pass] of passes.entries()) {
      if (this.isCovered(pass)) continue;
      const [previous, following, before] = [passes[index - 1], passes[index + 1], holds.at(-1)];
      let hold = this.holdOf(pass);
      const standsIn = following && this.isCovered(following) && !isCovered(this.rules, pass.satellite);
      if (standsIn) hold = { ...hold, endMs: this.latestEndMs(hold) };
      if (previous && this.isCovered(previous)) hold = { ...hold, startMs: this.earliestStartMs(hold) };
      if (before && before.endMs > hold.startMs) {
        const meetMs = lastMsWhile(
          (timeMs) => this.#sinLatitude(before, timeMs) >= this.#sinLatitude(hold, timeMs),
          Math.max(hold.startMs, before.pass.exitMs),
          Math.min(before.endMs, pass.entryMs),
        );
        holds[holds.length - 1] = { ...before, endMs: meetMs };
        hold = { ...hold, startMs: meetMs };
      }
      holds.push(hold);
    }
    return holds;
  }

  #sinLatitude({ satellite }: Hold, timeMs: number): number {
    const position = this.constellation.stateOf(satellite, timeMs)?.positionKm;
    return position ? Math.abs(position.z) / length(position) : 0;
  }
}
