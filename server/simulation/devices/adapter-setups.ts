import { type Orbits, orbitSourceOf } from "../../../shared/orbit/orbits.ts";
import type { Hello, Setup } from "../../../shared/protocol/adapter.ts";
import { orbitsForClients } from "../../../shared/protocol/orbits-for-clients.ts";
import type { LoadedScene } from "../../../shared/protocol/targets.ts";
import type { TaskHandle } from "../../../shared/time/task-queue.ts";
import { DAY_MS, SECOND_MS } from "../../../shared/time/units.ts";
import type { Scheduler } from "../kernel/scheduler.ts";
import type { DeviceHub } from "./device-hub.ts";
import type { AttachedAdapter } from "./device-link.ts";
import type { OrderLead } from "./lead.ts";

function excerptKeyOf(orbits: Orbits | undefined): string {
  const excerpt = orbits && orbitSourceOf(orbits).excerpt;
  return `${excerpt?.fromMs} ${excerpt?.toMs}`;
}

/** What each adapter is told of the scene. Orbits that are too long to send go out a few days at a time. */
export class AdapterSetups {
  readonly #loaded: LoadedScene;
  readonly #hub: DeviceHub;
  readonly #leadMs: OrderLead;
  readonly #scheduler: Scheduler;
  readonly #inExcerpts: boolean;
  readonly #sent = new WeakMap<AttachedAdapter, string>();
  #wake: TaskHandle | undefined;

  constructor(loaded: LoadedScene, hub: DeviceHub, leadMs: OrderLead, scheduler: Scheduler) {
    this.#loaded = loaded;
    this.#hub = hub;
    this.#leadMs = leadMs;
    this.#scheduler = scheduler;
    this.#inExcerpts = orbitSourceOf(loaded.scene.orbits).cut !== undefined;
    this.renew();
  }

  /** Whether an adapter cannot be given the orbits, since it would never take the next excerpt. */
  isTooOld(hello: Hello): boolean {
    return this.#inExcerpts && !hello.takesSetup;
  }

  /** The setup to send now. A built-in adapter gets no orbits, since it shares the server's constellation. */
  issue(adapter: AttachedAdapter): Setup {
    const { scene } = this.#loaded;
    const { hello, transport } = adapter;
    const station =
      hello.kind === "earth-station" ? scene.stations.find(({ name }) => name === hello.id) : undefined;
    const orbits = this.#orbitsFor(adapter);
    this.#sent.set(adapter, excerptKeyOf(orbits));
    return {
      ...(orbits && { orbits }),
      ...(station && { station }),
      // Only a station's own horizon is of use to it, and all of them could pass a client's limit on a message.
      ...(transport.builtIn ? {} : { stations: scene.stations.map(({ horizon: _, ...others }) => others) }),
      minElevationDeg: station?.minElevationDeg ?? scene.minElevationDeg,
      carriers: station?.carriers ?? scene.carriers,
      switchOnDelayMs: Math.round(scene.switching.switchOnDelayS * SECOND_MS),
    };
  }

  /** Sends a new setup to each adapter whose excerpt is no longer the one for the present time and rate. */
  renew(): void {
    if (!this.#inExcerpts) return;
    for (const { adapter } of this.#hub.outside) {
      if (adapter && this.#sent.get(adapter) !== excerptKeyOf(this.#orbitsFor(adapter)))
        adapter.transport.send({ type: "setup", setup: this.issue(adapter) });
    }
    this.#wake?.cancel();
    this.#wake = this.#scheduler.at((Math.floor(this.#scheduler.nowMs / DAY_MS) + 1) * DAY_MS, () =>
      this.renew(),
    );
  }

  #orbitsFor({ hello, transport, stepped }: AttachedAdapter): Orbits | undefined {
    if (transport.builtIn || this.isTooOld(hello)) return undefined;
    return orbitsForClients(this.#loaded, this.#scheduler.nowMs, this.#leadMs(!stepped));
  }
}
