import { merge } from "rxjs";
import { z } from "zod";
import { messageOf } from "../../../shared/errors/input-error.ts";
import { isCovered, type Rules, tripOf, tripSchema } from "../../../shared/protocol/rules.ts";
import { deviceKindSchema } from "../../../shared/protocol/vocabulary.ts";
import { ALL } from "../../input/configs/targets.ts";
import type { Claim } from "../../simulation/devices/device-hub.ts";
import type { DeviceLink } from "../../simulation/devices/device-link.ts";
import { EARLIER_RUN } from "../../simulation/operations/device-holds.ts";
import type { Simulation } from "../../simulation/simulation.ts";
import type { DurableRecord } from "../journal/durable-record.ts";
import type { Journal } from "../journal/journal.ts";
import type { RunRecord } from "../journal/run-journal.ts";

const deviceSchema = z.object({
  kind: deviceKindSchema,
  id: z.string(),
  claimed: z.boolean().describe("An outside adapter has had it."),
  transmits: z.boolean(),
  muted: z.boolean().describe("By an operator."),
  trip: tripSchema.optional(),
  keptOffIn: z.string().optional().describe("The run whose own rules keep the claimed device off."),
});
type StoredDevice = z.infer<typeof deviceSchema>;

const storedSchema = z.object({ devices: z.array(deviceSchema) });

function keepsOff(rules: Rules, { id, transmits }: DeviceLink): boolean {
  const overridden = [rules.muted, rules.inhibited, rules.out, rules.inOutage ?? []].some((names) =>
    names.includes(id),
  );
  return transmits && (overridden || isCovered(rules, id));
}

/** A folder without the record has only the journal's table of claims. */
function devicesIn(journal: Journal): StoredDevice[] {
  const lastRun = journal.runs.at(-1)?.record.id ?? "";
  return journal.claims.map(({ kind, id, keptOff }) => ({
    kind,
    id,
    claimed: true,
    transmits: kind === "payload",
    muted: false,
    ...(keptOff && { keptOffIn: lastRun }),
  }));
}

/**
 * Each device's holds, and whether an outside adapter has had it. Devices outlive any run, so this belongs to the
 * journal's folder: no restart, scenario or other config simulates a real device, or switches on one that is held.
 */
export class HoldStore {
  /** Why the record on the disk is out of date, if it is. */
  failure: string | undefined;
  readonly #journal: Journal;
  readonly #record: DurableRecord;
  #devices: StoredDevice[];
  #writing: Promise<void> = Promise.resolve();
  #inJournal = false;

  /** `givenBack` names the devices that are to be simulated again. They keep their mutes and trips. */
  constructor(journal: Journal, record: DurableRecord, givenBack: readonly string[]) {
    const stored = record.read();
    this.#journal = journal;
    this.#record = record;
    this.#devices = stored === undefined ? devicesIn(journal) : storedSchema.parse(stored).devices;
    this.#replace(
      this.#devices.map((device) =>
        givenBack.includes(device.id) ? { ...device, claimed: false, keptOffIn: undefined } : device,
      ),
    );
  }

  get claims(): Claim[] {
    return this.#devices.filter(({ claimed }) => claimed);
  }

  /** Whether every one of a run's mutes would outlive the loss of its journal. */
  holdsEvery(muted: readonly string[]): boolean {
    const held = new Set(
      this.#devices.filter((device) => device.muted || device.keptOffIn).map(({ id }) => id),
    );
    return muted.every((id) => held.has(id));
  }

  /** Puts the stored holds in force in a run, and from then on keeps them up to date with it. */
  follow(simulation: Simulation, run: RunRecord): void {
    const { hub, operator } = simulation;
    this.#impose(simulation, run);
    const review = (): void => {
      const before = new Map(this.#devices.map((device) => [hub.find(device.kind, device.id), device]));
      const present = hub.links.map((link): StoredDevice => {
        const { kind, id, claimed, transmits } = link;
        const { rules } = operator;
        // A model is made anew for each scenario, and a mute that is made within one is part of the exercise.
        const lasts = !link.adapter?.transport.builtIn || !run.scenario || before.get(link)?.muted === true;
        const muted = lasts && (run.scenario ? (rules.mutedByOperator ?? []) : rules.muted).includes(id);
        const keptOffIn = claimed && keepsOff(rules, link) ? run.id : undefined;
        return { kind, id, claimed, transmits, muted, trip: tripOf(rules, id), keptOffIn };
      });
      const absent = this.#devices.filter(({ kind, id }) => !hub.find(kind, id));
      this.#replace([...absent, ...present.filter(({ claimed, muted, trip }) => claimed || muted || trip)]);
    };
    merge(hub.claims$, operator.rules$).subscribe(review);
    review();
  }

  /** Tries again whatever has failed. Resolves once the disk has the present holds, or `failure` says why not. */
  save(): Promise<void> {
    if (this.failure !== undefined) this.#write();
    this.#copyToJournal();
    return this.#writing;
  }

  #impose({ hub, operator, holds }: Simulation, run: RunRecord): void {
    const toMute = this.#devices.filter(({ kind, id, muted, trip, keptOffIn }) => {
      const link = hub.find(kind, id);
      if (link && trip && !tripOf(operator.rules, id)) holds.adopt(trip);
      if (!link || operator.rules.mutedByOperator?.includes(id)) return false;
      // What keeps the device off here cannot stand in for another run's order if a script may end it, or a fault hold it back.
      const unsure = (run.scenario !== null && !run.trainee) || link.impairment !== undefined;
      const staysOff = keepsOff(operator.rules, link) && (keptOffIn === run.id || !unsure);
      return muted || (keptOffIn !== undefined && !staysOff);
    });
    const targets = toMute.length === hub.links.length ? [ALL] : toMute.map(({ id }) => id);
    for (const target of targets) operator.act({ action: "mute", target }, EARLIER_RUN);
  }

  #replace(devices: StoredDevice[]): void {
    if (JSON.stringify(devices) === JSON.stringify(this.#devices)) return;
    this.#devices = devices;
    this.#inJournal = false;
    this.#write();
    this.#copyToJournal();
  }

  #write(): void {
    this.#writing = this.#record.write({ devices: this.#devices }).then(
      () => {
        this.failure = undefined;
      },
      (error) => {
        this.failure = messageOf(error);
      },
    );
  }

  /** So that a journal which is copied on its own still says which devices are real, and which are kept off. */
  #copyToJournal(): void {
    if (this.#inJournal) return;
    try {
      this.#journal.claims = this.#devices
        .filter(({ claimed }) => claimed)
        .map(({ kind, id, trip, keptOffIn }) => ({ kind, id, keptOff: Boolean(trip ?? keptOffIn) }));
      this.#inJournal = true;
    } catch {
      // The journal's own alarm says that it cannot be written, and this is tried again.
    }
  }
}
