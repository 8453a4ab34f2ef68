import { EarthStation } from "../../../client/adapters/earth-station/earth-station.ts";
import { Payload } from "../../../client/adapters/payload/payload.ts";
import { AdapterSession } from "../../../client/adapters/session/adapter-session.ts";
import type { AdapterConnection } from "../../../server/simulation/devices/adapter-connection.ts";
import type { ToAdapter } from "../../../shared/protocol/adapter.ts";
import { STATION } from "../scenes.ts";
import { AcceptedOrders } from "./accepted-orders.ts";
import { type DeviceSpec, modelPayload, modelStation, Settling } from "./model-drivers.ts";
import { ModelRadio } from "./model-radio.ts";
import type { ModelServer } from "./model-server.ts";
import type { Process, VirtualTime } from "./virtual-time.ts";

// As in `connect`, which cannot be used here since it opens a WebSocket.
const BEAT_MS = 500;
const SILENT_BEATS = 6;
const RETRY_MS = 100;
/** From an adapter's death until its guard has switched the radio off. */
const GUARD_MS = 500;

/** `closed`: what waits is lost, both ends are told, and no new connection can be made. `silent`: all that is sent waits. */
export type Network = "whole" | "closed" | "silent";

interface Connection {
  readonly server: ModelServer;
  readonly end: AdapterConnection;
  /** Held up by a silent network, in order. */
  readonly waiting: (() => void)[];
  welcomed: boolean;
  closedByServer: boolean;
}

/** A real transmitter as a server meets it: a model radio, the product's own adapter, and a link that can be cut. */
export class ModelDevice {
  readonly id: string;
  readonly radio: ModelRadio;
  readonly settling = new Settling();
  network: Network = "whole";
  readonly orders = new AcceptedOrders();
  wasSilent = false;
  /** When the server last heard from the adapter. */
  heardMs = -Infinity;
  readonly #spec: DeviceSpec;
  readonly #time: VirtualTime;
  readonly #server: () => ModelServer | undefined;
  #adapter: (Process & { session?: AdapterSession }) | undefined;
  #connection: Connection | undefined;
  /** The adapter has hung up on this while the network was silent, so its server was never told. */
  #abandoned: Connection | undefined;
  #silentBeats = 0;

  constructor(spec: DeviceSpec, time: VirtualTime, server: () => ModelServer | undefined) {
    this.id = spec.id;
    this.radio = new ModelRadio(time, spec.latencyMs);
    this.#spec = spec;
    this.#time = time;
    this.#server = server;
  }

  get running() {
    return this.#adapter !== undefined;
  }

  /** Messages pass both ways between the adapter and a server that has granted its claim. */
  get connected() {
    const connection = this.#connection;
    if (!connection?.welcomed || connection.closedByServer) return false;
    return this.network === "whole" && connection.server.process.alive;
  }

  /** A server may be waiting on a connection over which nothing comes. */
  get silent() {
    const abandoned = this.#abandoned;
    return (
      this.network === "silent" || (abandoned?.closedByServer === false && abandoned.server.process.alive)
    );
  }

  /** Calls `task` when what the adapter says now gets through, if a silent network holds it up. */
  onceHeard(task: () => void) {
    if (this.network === "silent") this.#connection?.waiting.push(task);
  }

  startAdapter() {
    if (this.#adapter) return;
    // A driver begins by switching the output off.
    this.radio.switchOff();
    const adapter = { alive: true, turnMs: 1, session: undefined as AdapterSession | undefined };
    this.#adapter = adapter;
    this.#time.after(0, adapter, () => {
      const parts = [this.#spec, this.radio, this.settling, adapter] as const;
      const controller =
        this.id === STATION ? new EarthStation(modelStation(...parts)) : new Payload(modelPayload(...parts));
      const session = new AdapterSession(this.id, controller);
      adapter.session = session;
      this.#time.every(BEAT_MS, adapter, () => this.#beat(session));
      this.#connect();
    });
  }

  /** As `kill -9` does. The radio stays as it is until the guard acts. */
  killAdapter() {
    if (!this.#adapter) return;
    this.#adapter.alive = false;
    this.#adapter = undefined;
    this.#hangUp();
    this.#time.after(GUARD_MS, { alive: true, turnMs: 0 }, () => this.running || this.radio.switchOff());
  }

  setNetwork(network: Network) {
    this.network = network;
    this.wasSilent ||= network === "silent";
    const connection = this.#connection;
    if (network === "whole") for (const deliver of connection?.waiting.splice(0) ?? []) deliver();
    if (network === "closed") this.connectionReset();
  }

  /** The server's machine, or the network, says that the connection is gone. */
  connectionReset() {
    const connection = this.#connection;
    if (connection) this.#toAdapter(connection, () => this.#lose());
  }

  #connect() {
    const [adapter, server] = [this.#adapter, this.#server()];
    const simulation = this.network === "whole" && server?.listening;
    if (!adapter) return;
    if (!simulation) {
      this.#time.after(RETRY_MS, adapter, () => this.#connect());
      return;
    }
    const end = simulation.accept({
      builtIn: false,
      send: (message) =>
        connection.closedByServer || this.#toAdapter(connection, () => this.#receive(message)),
      close: () => {
        if (connection.closedByServer) return;
        connection.closedByServer = true;
        this.#toAdapter(connection, () => this.#lose());
      },
    });
    const connection: Connection = { server, end, waiting: [], welcomed: false, closedByServer: false };
    this.#connection = connection;
    this.#silentBeats = 0;
    adapter.session?.opened((message) => {
      if (this.#connection !== connection) return;
      this.orders.sent(message);
      this.#toServer(connection, () => {
        if (!connection.closedByServer) this.heardMs = this.#time.nowMs;
        end.receive(message);
      });
    });
  }

  #receive(message: ToAdapter) {
    this.#silentBeats = 0;
    if (message.type === "error") throw new Error(`The server complains to ${this.id}: ${message.message}`);
    if (message.type === "welcome" && this.#connection) this.#connection.welcomed = true;
    this.orders.received(message);
    this.#adapter?.session?.receive(message);
  }

  #beat(session: AdapterSession) {
    session.beat();
    if (this.#connection && ++this.#silentBeats > SILENT_BEATS) this.#lose();
  }

  #lose() {
    const adapter = this.#adapter;
    this.#hangUp();
    adapter?.session?.closed();
    if (adapter) this.#time.after(RETRY_MS, adapter, () => this.#connect());
  }

  #hangUp() {
    const connection = this.#connection;
    if (!connection) return;
    this.#toServer(connection, () => connection.end.closed());
    if (this.network === "silent") this.#abandoned = connection;
    this.#connection = undefined;
    this.orders.closed();
  }

  #toServer(connection: Connection, task: () => void) {
    this.#carry(connection, connection.server.process, task);
  }

  #toAdapter(connection: Connection, task: () => void) {
    if (this.#adapter)
      this.#carry(connection, this.#adapter, () => this.#connection === connection && task());
  }

  #carry({ waiting }: Connection, receiver: Process, task: () => void) {
    const deliver = () => void this.#time.after(0, receiver, task);
    if (this.network === "silent") waiting.push(deliver);
    else deliver();
  }
}
