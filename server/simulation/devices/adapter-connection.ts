import { unknownName } from "../../../shared/errors/nearest.ts";
import type { FromAdapter, Hello } from "../../../shared/protocol/adapter.ts";
import { PROTOCOL_VERSION } from "../../../shared/protocol/version.ts";
import type { WallTime } from "../kernel/clock.ts";
import type { AdapterSetups } from "./adapter-setups.ts";
import type { DeviceHub } from "./device-hub.ts";
import type { DeviceLink, Transport } from "./device-link.ts";

const REPORTS = { payload: ["telemetry", "accepted", "refused"], "earth-station": ["pointing"] };

const takenOver = ({ label }: DeviceLink): string => `an outside adapter has taken ${label} over.`;

const TOO_OLD =
  "this run flies ephemerides or a history of elements, which are sent a few days at a time, and this adapter is too " +
  'old to take them. Update it, or have it say takesSetup: true in "hello" and obey "setup".';

/** The server's end of one adapter's connection: grants or refuses its claim, then passes its messages on. */
export class AdapterConnection {
  readonly #setups: AdapterSetups;
  readonly #hub: DeviceHub;
  readonly #wall: WallTime;
  readonly #transport: Transport;
  #link: DeviceLink | undefined;

  constructor(transport: Transport, setups: AdapterSetups, hub: DeviceHub, wall: WallTime) {
    this.#setups = setups;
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
    } else if (hello.kind === "earth-station" && this.#setups.isTooOld(hello)) {
      this.#refuse(TOO_OLD, false);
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
      setup: this.#setups.issue(adapter),
    });
    // A payload switches by its windows alone, so one that is too old for the orbits can still do its work.
    if (this.#setups.isTooOld(hello))
      this.#complain(`${TOO_OLD} It gets its windows, but no orbits to correct Doppler by.`);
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
