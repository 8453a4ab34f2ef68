import { setImmediate } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { firstValueFrom } from "rxjs";
import { InputError } from "../../../shared/errors/input-error.ts";
import { applyEvent, type Board, EMPTY_BOARD } from "../../../shared/protocol/board.ts";
import type { EventOf, RunEvent } from "../../../shared/protocol/events.ts";
import type { InjectedFault } from "../../../shared/protocol/faults.ts";
import type { NoteBody } from "../../simulation/kernel/event-log.ts";
import type { Simulation } from "../../simulation/simulation.ts";
import type { RecordedInput } from "./recorded-past.ts";

/** No switch depends on the ticks, so a long past is sampled only about this often. */
const MOST_SAMPLES = 100_000;
const STEPS_PER_TURN = 20_000;

type Handover = EventOf<"handover" | "handover-failed">;

const plannedTimeOf = (event: Handover): string => (event.type === "handover" ? event.time : event.planned);

/**
 * Brings a new simulation to where a journal ends, by running the recorded past again without recording it.
 * Each simulated device then has the orders that it had really accepted, and every order in flight, time-out and
 * random draw is as in a run that was never broken.
 */
export class Resimulation {
  readonly #simulation: Simulation;
  readonly #endMs: number;
  #board = EMPTY_BOARD;
  /** The latest note about each loop, about the strays, and about each fault. */
  readonly #notes = new Map<string, NoteBody>();
  /** A journal can end in the middle of an instant, and so lack these. */
  readonly #lastHandovers: Handover[] = [];

  constructor(simulation: Simulation, inputs: readonly RecordedInput[], endMs: number) {
    this.#simulation = simulation;
    this.#endMs = endMs;
    simulation.log.divert({ event: (event) => this.#take(event), note: (note) => this.#note(note) });
    this.#play(inputs);
  }

  /** Runs up to the journal's end, with simulated adapters for every device. It may be called again after a change. */
  async run(): Promise<void> {
    const { scheduler, hub, clock } = this.#simulation;
    scheduler.ticksPerSample = Math.ceil(
      (this.#endMs - scheduler.nowMs + 1) / scheduler.tickMs / MOST_SAMPLES,
    );
    for (;;) {
      const outcome = scheduler.advance(this.#endMs, hub, STEPS_PER_TURN);
      if (outcome === "reached") break;
      await (outcome === "unfinished" ? setImmediate() : firstValueFrom(hub.arrivals$));
    }
    clock.set({ timeMs: this.#endMs });
  }

  /** From here on the simulation is recorded. It goes on under the journal's rules and with its alarms. */
  end(recorded: Board): void {
    const { operator, holds, alarms, log } = this.#simulation;
    if (!isDeepStrictEqual(operator.rules, recorded.rules)) operator.impose(recorded.rules);
    holds.forgetReleases();
    alarms.adopt(recorded.alarms);
    log.divert(undefined);
  }

  /** Tells the journal and the viewers the present state, which the stop or the start has changed for them. */
  announce(recorded: Board, faults: ReadonlyMap<number, InjectedFault>): void {
    const { log, hub } = this.#simulation;
    const board = this.#board;
    const simulated = (id: string): boolean => !hub.find("payload", id)?.claimed;
    const state = [
      ...board.adapters.filter(({ connected }) => connected),
      ...board.plans,
      ...board.commands.filter(({ satellite }) => simulated(satellite)),
      ...board.transmitters,
      ...board.uplinks,
      ...board.occupancy,
      ...board.antennas,
      ...board.routes,
    ];
    for (const { seq, time, ...body } of state) log.emit(body);
    for (const link of board.linksDown) log.emit({ type: "link", link, up: false });
    for (const event of this.#lastHandovers) {
      const { seq, time, ...body } = event;
      const known = recorded.handovers.some(
        (other) => other.loop === event.loop && plannedTimeOf(other) === plannedTimeOf(event),
      );
      if (!known && simulated(event.outgoing) && simulated(event.incoming)) log.emit(body, Date.parse(time));
    }
    for (const note of this.#notes.values()) {
      if (note.type !== "fault" || note.fault.active !== (faults.get(note.fault.id)?.active ?? false))
        log.note(note);
    }
  }

  #take(event: RunEvent): void {
    this.#board = applyEvent(this.#board, event);
    const isHandover = event.type === "handover" || event.type === "handover-failed";
    if (isHandover && this.#simulation.scheduler.nowMs === this.#endMs) this.#lastHandovers.push(event);
  }

  #note(note: NoteBody): void {
    if (note.type === "lit") this.#notes.set(`lit ${note.loop}`, note);
    if (note.type === "strays") this.#notes.set("strays", note);
    if (note.type === "fault") this.#notes.set(`fault ${note.fault.id}`, note);
  }

  /** As a scenario's steps are, each input is taken after all else that happens at its instant. */
  #play(inputs: readonly RecordedInput[]): void {
    const { scheduler } = this.#simulation;
    let index = 0;
    const proceed = scheduler.job("script", () => {
      const input = inputs[index];
      if (!input) return;
      if (input.timeMs > scheduler.nowMs) {
        scheduler.at(input.timeMs, proceed);
        return;
      }
      index++;
      this.#apply(input);
      proceed();
    });
    proceed();
  }

  #apply(input: RecordedInput): void {
    const { operator, faults } = this.#simulation;
    try {
      if ("rules" in input) operator.impose(input.rules);
      else if ("fault" in input) faults.reenact(input.fault);
      else operator.act(input.resend.request, input.resend.by);
    } catch (error) {
      // What a real device was sent may be refused for the model that stands in for it.
      if (!(error instanceof InputError)) throw error;
    }
  }
}
