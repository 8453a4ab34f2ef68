import { randomFor } from "../../server/simulation/kernel/random.ts";
import type { Action } from "../../shared/protocol/actions.ts";
import type { Fault } from "../../shared/protocol/faults.ts";
import { DAY_MS, SECOND_MS } from "../../shared/time/units.ts";
import { EPOCH_MS, LOOPS, nearestPass, SATELLITES, SCENES, type SceneName, STATION } from "./scenes.ts";
import type { ScenarioSpec, Step } from "./sequence.ts";

const UNDONE_BY: Partial<Record<Action["action"], Action["action"]>> = {
  mute: "unmute",
  inhibit: "release",
  cover: "release",
  "take-out": "put-back",
  "move-handover": "release-handover",
  "hold-handover": "release-handover",
};

/** Draws the parts of one sequence. Times cluster around the passes of S1, and targets on the devices in play. */
export class Dice {
  readonly #random: () => number;
  readonly #undoings: Action[] = [];
  /** The devices that most operations are aimed at. */
  favoured: readonly string[] = ["S1", "S5"];

  constructor(seed: number) {
    this.#random = randomFor(seed, "model sequence");
  }

  chance(probability: number) {
    return this.#random() < probability;
  }

  between(least: number, most: number) {
    return least + Math.floor(this.#random() * (most - least + 1));
  }

  pick<Item>(items: readonly Item[]) {
    return items[this.between(0, items.length - 1)] as Item;
  }

  weighted<Item>(choices: readonly [weight: number, draw: () => Item][]) {
    let left = this.#random() * choices.reduce((sum, [weight]) => sum + weight, 0);
    for (const [weight, draw] of choices) {
      left -= weight;
      if (left < 0) return draw();
    }
    throw new RangeError("There is nothing to choose from.");
  }

  device() {
    return this.pick(this.chance(0.85) ? this.favoured : [...SATELLITES, STATION]);
  }

  satellite() {
    const device = this.device();
    return device === STATION ? "S1" : device;
  }

  /** Seconds from the epoch: inside a pass of S1, or just before one of its ends. */
  timeS(scene: SceneName) {
    const { entryMs, exitMs } = nearestPass(
      SCENES[scene],
      "S1",
      EPOCH_MS + this.pick([0, 0, 0, 1, 2]) * DAY_MS + DAY_MS / 2,
    );
    const beforeMs = this.pick([0, 300, 2000, 15_000, 100_000, 1_000_000]);
    const timeMs = this.pick([
      entryMs - beforeMs,
      exitMs - beforeMs,
      exitMs - beforeMs,
      this.between(entryMs, exitMs),
    ]);
    return ((this.chance(0.3) ? this.between(entryMs, exitMs) : timeMs) - EPOCH_MS) / SECOND_MS;
  }

  /** An action that takes an override back is mostly aimed at one that has been drawn, or it would be refused. */
  action() {
    const [undo] = this.chance(0.45)
      ? this.#undoings.splice(this.between(0, this.#undoings.length - 1), 1)
      : [];
    const action = undo ?? this.#anyAction();
    const opposite = UNDONE_BY[action.action];
    if (opposite)
      this.#undoings.push({ action: opposite, target: "target" in action && action.target } as Action);
    return action;
  }

  /** A trip is ended as a mute is. */
  tripped(device: string) {
    this.#undoings.push({ action: "unmute", target: device });
    return device;
  }

  #anyAction() {
    const deviceOrAll = () => (this.chance(0.2) ? "all" : this.device());
    const loop = () => this.pick(["L1", ...LOOPS]);
    return this.weighted<Action>([
      [8, () => ({ action: "mute", target: deviceOrAll() })],
      [3, () => ({ action: "unmute", target: deviceOrAll() })],
      [3, () => ({ action: "inhibit", target: this.satellite() })],
      [1, () => ({ action: "cover", target: this.satellite() })],
      [1, () => ({ action: "release", target: this.satellite() })],
      [1, () => ({ action: "resend", target: this.device() })],
      [2, () => ({ action: "take-out", target: STATION })],
      [1, () => ({ action: "move-handover", target: loop(), byS: this.pick([-120, -5, 5, 120, 2000]) })],
      [0.4, () => ({ action: "hold-handover", target: loop() })],
      [0.4, () => ({ action: "set-policy", policy: "make-before-break", overlapS: 20 })],
      [0.4, () => ({ action: "set-policy", policy: "break-before-make", guardS: 20 })],
      [0.4, () => ({ action: "acknowledge", target: "all" })],
    ]);
  }

  fault() {
    const simple = ["satellite-failed", "transmitter-stuck-on", "transmitter-fails-to-start"] as const;
    const fault = this.weighted<Fault>([
      [4, () => ({ fault: "adapter-link-down", target: this.device() })],
      [3, () => ({ fault: "commands-lost", target: this.device(), probability: this.pick([1, 0.5]) })],
      [
        2,
        () => ({
          fault: "commands-delayed",
          target: this.device(),
          delayS: this.pick([2, 30, 4000]),
          jitterS: this.pick([0, 20]),
        }),
      ],
      [4, () => ({ fault: this.pick(simple), target: this.satellite() })],
      [1, () => ({ fault: "transmitter-starts-late", target: this.satellite(), delayS: 30 })],
      [1, () => ({ fault: "adapter-clock-offset", target: this.satellite(), offsetS: this.pick([-10, 10]) })],
      [1, () => ({ fault: this.pick(["gateway-down", "antenna-stalled"] as const), target: STATION })],
    ]);
    return { fault, ...(this.chance(0.6) && { forS: this.pick([1, 8, 100, 2000, 20_000]) }) };
  }

  /** Instants in a scenario, in order. They often lie a few seconds apart, where time-outs and delays are. */
  instantsS(count: number, durationS: number, near: readonly number[]) {
    const instantsS: number[] = [];
    for (let index = 0; index < count; index++) {
      const closeS = this.pick([...near, ...instantsS]) + this.pick([-40, -1, 0, 0, 0.5, 1, 3, 6, 12, 40]);
      const anyS = this.between(0, durationS * SECOND_MS - 1) / SECOND_MS;
      instantsS.push(
        this.chance(0.6) && closeS >= 0 && closeS < durationS ? Number(closeS.toFixed(3)) : anyS,
      );
    }
    return instantsS.sort((a, b) => a - b);
  }

  scenario(scene: SceneName, durationS: number, mostSteps: number): ScenarioSpec {
    const startS = this.timeS(scene);
    const steps = this.instantsS(this.between(0, mostSteps), durationS, edgesS({ scene, startS })).map(
      (atS): Step => (this.chance(0.5) ? { atS, action: this.action() } : { atS, ...this.fault() }),
    );
    const fits = (step: Step) => SCENES[scene].stations.length > 0 || !JSON.stringify(step).includes(STATION);
    return { scene, startS, durationS, steps: steps.filter(fits) };
  }
}

/** A scenario's start and the ends of the nearest pass of S1, in seconds from that start. */
export function edgesS({ scene, startS }: Pick<ScenarioSpec, "scene" | "startS">) {
  const startMs = EPOCH_MS + Math.round(startS * SECOND_MS);
  const { entryMs, exitMs } = nearestPass(SCENES[scene], "S1", startMs);
  return [0, (entryMs - startMs) / SECOND_MS, (exitMs - startMs) / SECOND_MS];
}
