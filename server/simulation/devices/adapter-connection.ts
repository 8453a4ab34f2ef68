import { unknownName } from "../../../shared/errors/nearest.ts";
import type { FromAdapter, Hello, Setup } from "../../../shared/protocol/adapter.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { PROTOCOL_VERSION } from "../../../shared/protocol/version.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { WallTime } from "../kernel/clock.ts";
import type { DeviceHub } from "./device-hub.ts";
import type { DeviceLink, Transport } from "./device-link.ts";

const REPORTS = { payload: ["telemetry", "accepted", "refused"], "earth-station": ["pointing"] };

const takenOver = ({ label }: DeviceLink): string => `an outside adapter has taken ${label} over.`;

function setupFor(scene: Scene, link: DeviceLink, builtIn: boolean): Setup {
  const station =
    link.kind === "earth-station" ? scene.stations.find(({ name }) => name === link.id) : undefined;
  return {
    ...(station || !builtIn ? { orbits: scene.orbits } : {}),
    ...(station ? { station } : {}),
    ...(builtIn ? {} : { stations: scene.stations }),
    minElevationDeg: station?.minElevationDeg ?? scene.minElevationDeg,
    carriers: station?.carriers ?? scene.carriers,
    switchOnDelayMs: Math.round(scene.switching.switchOnDelayS * SECOND_MS),
  };
}

/** The server's end of one adapter's connection: grants or refuses its claim, then passes its messages on. */
export class AdapterConnection {
  readonly #scene: Scene;
  readonly #hub: DeviceHub;
  readonly #wall: WallTime;
  readonly #transport: Transport;
  #link: DeviceLink | undefined;

  constructor(transport: Transport, scene: Scene, hub: DeviceHub, wall: WallTime) {
    this.#scene = scene;
    this.#hub = hub;
    this.#wall = wall;
    this.#transport = transport;
  }

  get admitted(): boolean {
    return this.#link !== undefined;
  }

  receive(message: FromAdapter): void {
    const link = this.#link;
    if (!link) {
      if (message.type === "hello") this.#claim(message);
      else this.#complain(`send "hello" before "${message.type}".`);
    } else if (link.adapter?.transport !== this.#transport) {
      // It has been replaced or given up on, and what it still sends is ignored.
    } else if (message.type === "hello") {
      this.#complain(`this connection already has ${link.label}. Open one for each device.`);
    } else if (message.type === "ping") {
      this.#transport.send({ type: "pong", sentMs: message.sentMs, serverMs: this.#wall.monotonicMs() });
      this.#hub.receive(link, message);
    } else if (message.type === "reached" || REPORTS[link.kind].includes(message.type)) {
      this.#hub.receive(link, message);
    } else {
      this.#complain(`${link.label} cannot send "${message.type}".`);
    }
  }

  closed(): void {
    if (this.#link?.adapter?.transport === this.#transport)
      this.#hub.detach(this.#link, "its connection closed");
  }

  #claim(hello: Hello): void {
    const { builtIn, devices } = this.#transport;
    const link = this.#hub.find(hello.kind, hello.id);
    const holder = link?.adapter;
    if (hello.protocol !== PROTOCOL_VERSION) {
      this.#refuse(`this server speaks protocol ${PROTOCOL_VERSION}, not ${hello.protocol}.`, false);
    } else if (devices && !devices.includes(hello.id)) {
      this.#refuse(`this token is for ${devices.join(", ")} alone.`, false);
    } else if (!link) {
      const ids = this.#hub.links.filter(({ kind }) => kind === hello.kind).map(({ id }) => id);
      this.#refuse(unknownName(hello.kind === "payload" ? "satellite" : "station", hello.id, ids), false);
    } else if (builtIn && link.claimed) {
      this.#refuse(takenOver(link), false);
    } else if (
      holder &&
      !holder.transport.builtIn &&
      (!hello.instance || holder.hello.instance !== hello.instance)
    ) {
      this.#refuse(`another adapter has ${link.label}. Stop that one first.`, true);
    } else {
      this.#grant(link, hello);
    }
  }

  #grant(link: DeviceLink, hello: Hello): void {
    const transport = this.#transport;
    const replaced = link.adapter?.transport;
    const adapter = { transport, hello, stepped: transport.builtIn || this.#hub.inLockstep };
    this.#link = link;
    this.#hub.attach(link, adapter);
    if (replaced?.builtIn) replaced.send({ type: "bye", reason: takenOver(link), retry: false });
    replaced?.close();
    transport.send({
      type: "welcome",
      protocol: PROTOCOL_VERSION,
      sentMs: hello.sentMs,
      serverMs: this.#wall.monotonicMs(),
      stepped: adapter.stepped,
      anchor: this.#hub.anchorFor(adapter),
      setup: setupFor(this.#scene, link, transport.builtIn),
    });
    this.#hub.welcomes$.next(link);
  }

  #refuse(reason: string, retry: boolean): void {
    this.#transport.send({ type: "bye", reason, retry });
    this.#transport.close();
  }

  #complain(message: string): void {
    this.#transport.send({ type: "error", message });
  }
}
