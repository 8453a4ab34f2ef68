import { unknownName } from "../../../shared/errors/nearest.ts";
import type { FromAdapter, Hello, Setup } from "../../../shared/protocol/adapter.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { PROTOCOL_VERSION } from "../../../shared/protocol/version.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import type { Clock } from "../kernel/clock.ts";
import type { DeviceHub } from "./device-hub.ts";
import type { Connection, DeviceLink } from "./device-link.ts";

const REPORTS = { payload: ["telemetry", "accepted", "refused"], "earth-station": ["pointing"] };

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
export class Admission {
  readonly #scene: Scene;
  readonly #hub: DeviceHub;
  readonly #clock: Clock;
  readonly #connection: Connection;
  #link: DeviceLink | undefined;

  constructor({ scene, hub, clock }: { scene: Scene; hub: DeviceHub; clock: Clock }, connection: Connection) {
    this.#scene = scene;
    this.#hub = hub;
    this.#clock = clock;
    this.#connection = connection;
  }

  get admitted(): boolean {
    return this.#link !== undefined;
  }

  receive(message: FromAdapter): void {
    const link = this.#link;
    if (!link) {
      if (message.type === "hello") this.#claim(message);
      else this.#complain(`send "hello" before "${message.type}".`);
    } else if (link.peer?.connection !== this.#connection) {
      // It has been replaced or given up on, and its last words no longer count.
    } else if (message.type === "hello") {
      this.#complain(`this connection already has ${link.label}. Open one for each device.`);
    } else if (message.type === "ping") {
      this.#connection.send({
        type: "pong",
        sentMs: message.sentMs,
        serverMs: this.#clock.wall.monotonicMs(),
      });
      link.timing = { roundTripMs: message.roundTripMs, uncertaintyMs: message.uncertaintyMs };
    } else if (message.type === "reached" || REPORTS[link.kind].includes(message.type)) {
      this.#hub.receive(link, message);
    } else {
      this.#complain(`${link.label} cannot send "${message.type}".`);
    }
  }

  closed(): void {
    if (this.#link?.peer?.connection === this.#connection)
      this.#hub.detach(this.#link, "its connection closed");
  }

  #claim(hello: Hello): void {
    const { builtIn, devices } = this.#connection;
    const link = this.#hub.find(hello.kind, hello.id);
    const holder = link?.peer;
    if (hello.protocol !== PROTOCOL_VERSION) {
      this.#refuse(`this server speaks protocol ${PROTOCOL_VERSION}, not ${hello.protocol}.`, false);
    } else if (devices && !devices.includes(hello.id)) {
      this.#refuse(`this token is for ${devices.join(", ")} alone.`, false);
    } else if (!link) {
      const ids = this.#hub.links.filter(({ kind }) => kind === hello.kind).map(({ id }) => id);
      this.#refuse(unknownName(hello.kind === "payload" ? "satellite" : "station", hello.id, ids), false);
    } else if (builtIn && link.claimed) {
      this.#refuse(`an outside adapter has taken ${link.label} over.`, false);
    } else if (
      holder &&
      !holder.connection.builtIn &&
      (!hello.instance || holder.hello.instance !== hello.instance)
    ) {
      this.#refuse(`another adapter has ${link.label}. Stop that one first.`, true);
    } else {
      this.#grant(link, hello);
    }
  }

  #grant(link: DeviceLink, hello: Hello): void {
    const connection = this.#connection;
    const replaced = link.peer?.connection;
    const peer = { connection, hello, stepped: connection.builtIn || this.#hub.required.size > 0 };
    this.#link = link;
    this.#hub.attach(link, peer);
    if (replaced?.builtIn) {
      replaced.send({
        type: "bye",
        reason: `an outside adapter has taken ${link.label} over.`,
        retry: false,
      });
    }
    replaced?.close();
    connection.send({
      type: "welcome",
      protocol: PROTOCOL_VERSION,
      sentMs: hello.sentMs,
      serverMs: this.#clock.wall.monotonicMs(),
      stepped: peer.stepped,
      anchor: this.#hub.anchorFor(peer),
      setup: setupFor(this.#scene, link, connection.builtIn),
    });
  }

  #refuse(reason: string, retry: boolean): void {
    this.#connection.send({ type: "bye", reason, retry });
    this.#connection.close();
  }

  #complain(message: string): void {
    this.#connection.send({ type: "error", message });
  }
}
