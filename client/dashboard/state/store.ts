import { batch, computed, signal } from "@preact/signals";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { applyEvent, type Board, EMPTY_BOARD } from "../../../shared/protocol/board.ts";
import { isJump, type RunEvent } from "../../../shared/protocol/events.ts";
import type { Frame, Readings } from "../../../shared/protocol/frame.ts";
import type { BodyOf, RequestName, Results } from "../../../shared/protocol/requests.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import type { LoadedScene } from "../../../shared/protocol/targets.ts";
import { PROTOCOL_VERSION } from "../../../shared/protocol/version.ts";
import type { Reply, Resume, Snapshot } from "../../../shared/protocol/viewer.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { describeEvent, type Witnessed } from "../wording/describe-event.ts";
import { counted } from "../wording/quantities.ts";
import { type LogEntry, noteOf } from "./entry-ring.ts";
import { excerptFollower } from "./excerpt-follower.ts";
import { FilteredLog } from "./filtered-log.ts";
import { OccupancyRecord } from "./occupancy-record.ts";
import { type Access, whyForbidden } from "./permission.ts";
import { RecentActivity } from "./recent-activity.ts";
import { witnessed } from "./witness.ts";

/** Fifteen missed frames, which leaves time to repaint within two seconds. */
const SILENCE_MS = 1500;
const FRAME_MS = 100;

/** `refused`: the server wants a token, or another one. `failed`: the page could not take in a message. */
export type ConnectionState =
  "connecting" | "receiving" | "silent" | "disconnected" | "incompatible" | "refused" | "failed";
/** Under a clock that follows UTC, `live` has only real devices, `simulated` has none, and `mixed` has both. */
export type Mode = "live" | "mixed" | "simulated" | "rehearsal" | "replay";

export type Ask = <Name extends RequestName>(name: Name, body: BodyOf<Name>) => Promise<Reply<Results[Name]>>;

function entryOf(event: Witnessed, scene: Scene): LogEntry {
  return { seq: event.seq, time: event.time, ...describeEvent(event, scene.switching.toleranceS) };
}

function noteOfMissed(count: number): LogEntry {
  return noteOf(`The server did not send ${counted(count, "earlier event")}.`);
}

/**
 * All that the page knows of the server. Events are folded as they come and shown with the next frame, so the
 * board and the time agree, and the page draws ten times a second at any rate.
 */
export class Store {
  /** Makes a request of the server. */
  readonly ask: Ask;
  readonly run = signal<LoadedScene | undefined>(undefined);
  readonly runId = signal<string | undefined>(undefined);
  readonly access = signal<Access>({ source: {}, user: { name: null, role: "viewer" }, may: [] });
  /** Rises with each snapshot and jump, after which nothing that the server answered before still holds. */
  readonly revision = signal(0);
  readonly board = signal(EMPTY_BOARD);
  readonly frame = signal<Frame>({ timeMs: 0, lagMs: 0, ticksPerSample: 1 });
  readonly readings = signal<Readings | undefined>(undefined);
  readonly connection = signal<ConnectionState>("connecting");
  /** Frames come and the clock is not paused, yet time does not move, as when lockstep waits for a bench. */
  readonly standstill = signal(false);
  readonly log = new FilteredLog();
  /** The `seq` of the oldest event of this run that the log has been given. */
  readonly firstSeq = signal<number | undefined>(undefined);
  readonly recent = new RecentActivity();
  readonly occupancy = new OccupancyRecord();

  readonly timeMs = computed(() => this.frame.value.timeMs);
  readonly stale = computed(() => this.connection.value !== "receiving");
  readonly alarms = computed(() => this.board.value.alarms);
  readonly rules = computed(() => this.board.value.rules);
  /** The clock that the controls move: in a replay its own, and not the recorded one. */
  readonly clock = computed(() => this.frame.value.replay ?? this.board.value.clock);
  readonly mode = computed((): Mode => {
    const { replay, scenario } = this.access.value.source;
    if (replay) return "replay";
    const { clock, adapters } = this.board.value;
    if (!clock.locked || scenario) return "rehearsal";
    if (adapters.every(({ simulated }) => simulated)) return "simulated";
    return adapters.some(({ simulated }) => simulated) ? "mixed" : "live";
  });

  readonly #followExcerpt: (timeMs: number) => void;
  #board: Board = EMPTY_BOARD;
  /** The board as of the last event logged, which is behind while the page catches up. */
  #loggedBoard: Board = EMPTY_BOARD;
  #revision = 0;
  #stillFrames = 0;
  #loggedSeq: number | undefined;
  /** Whether this connection has brought a snapshot that the page can use. */
  #synchronised = false;
  #watchdog: ReturnType<typeof setTimeout> | undefined;

  constructor(ask: Ask) {
    this.ask = ask;
    this.#followExcerpt = excerptFollower(this.run, (timeMs) => ask("orbits", { timeMs }));
  }

  get resume(): Resume {
    return this.#loggedSeq === undefined ? {} : { run: this.runId.peek(), since: this.#loggedSeq };
  }

  whyForbidden(name: RequestName): string | undefined {
    return whyForbidden(this.access.value, name);
  }

  /** Why a request cannot be made now, or undefined if it can. */
  whyNot(name: RequestName): string | undefined {
    return this.whyForbidden(name) ?? (this.stale.value ? "The server is not sending." : undefined);
  }

  receiveSnapshot(snapshot: Snapshot): void {
    const { protocol, run, scene, source, user, may, board, frame } = snapshot;
    if (protocol !== PROTOCOL_VERSION) {
      this.lose("incompatible");
      return;
    }
    batch(() => {
      // A server whose journal had failed comes back with fewer events than it sent.
      if (this.runId.peek() !== run || board.seq < (this.#loggedSeq ?? 0)) this.#startAfresh(snapshot);
      if (JSON.stringify(this.run.peek()?.scene) !== JSON.stringify(scene)) {
        this.run.value = { scene, constellation: createConstellation(scene.orbits) };
      }
      this.#synchronised = true;
      this.#board = board;
      this.#revision++;
      this.access.value = { source, user, may };
      this.readings.value = undefined;
      this.receiveFrame(frame);
    });
  }

  receiveEvents(events: readonly RunEvent[]): void {
    const scene = this.run.peek()?.scene;
    if (!scene || !this.#synchronised) return;
    for (const event of events) {
      if (event.seq > this.#board.seq) {
        this.#board = applyEvent(this.#board, event);
        if (isJump(event)) this.#revision++;
      }
      const missed = event.seq - (this.#loggedSeq ?? 0) - 1;
      if (missed < 0) continue;
      if (missed > 0) {
        this.log.add(noteOfMissed(missed));
        this.occupancy.clear();
        this.#loggedBoard = EMPTY_BOARD;
      }
      this.#loggedBoard = event.seq === this.#board.seq ? this.#board : applyEvent(this.#loggedBoard, event);
      const logged = witnessed(event, this.#loggedBoard, scene);
      this.log.add(entryOf(logged, scene));
      if (this.#loggedSeq === undefined) this.firstSeq.value = event.seq;
      this.occupancy.add(logged);
      this.recent.add(logged);
      this.#loggedSeq = event.seq;
    }
  }

  /** Takes the page of the journal that ends just before the log starts. */
  receiveEarlier({ run, events }: { run: string; events: readonly RunEvent[] }): void {
    const [scene, firstSeq, [oldest]] = [this.run.peek()?.scene, this.firstSeq.peek() ?? 0, events];
    if (!scene || !oldest || run !== this.runId.peek() || events.at(-1)?.seq !== firstSeq - 1) return;
    const notes = oldest.seq > 1 ? [noteOfMissed(oldest.seq - 1)] : [];
    let board = EMPTY_BOARD;
    const entries = events.map((event) => {
      board = applyEvent(board, event);
      return entryOf(witnessed(event, board, scene), scene);
    });
    this.log.replaceBefore(firstSeq, [...notes, ...entries]);
    this.firstSeq.value = oldest.seq;
  }

  receiveFrame(frame: Frame): void {
    if (!this.#synchronised) return;
    batch(() => {
      this.#watchTime(frame);
      this.frame.value = frame;
      this.#show("receiving");
    });
    this.#watchdog = setTimeout(() => this.#show("silent"), SILENCE_MS);
    this.#followExcerpt(frame.timeMs);
  }

  receiveReadings(readings: Readings): void {
    if (this.#synchronised) this.readings.value = readings;
  }

  lose(connection: Exclude<ConnectionState, "receiving" | "silent">): void {
    this.#synchronised = false;
    this.#show(connection);
  }

  #watchTime({ timeMs, replay }: Frame): void {
    const { paused, rate } = replay ?? this.#board.clock;
    this.#stillFrames = paused || timeMs !== this.frame.peek().timeMs ? 0 : this.#stillFrames + 1;
    const tickMs = (this.run.peek()?.scene.tickS ?? 0) * SECOND_MS;
    this.standstill.value = this.#stillFrames * FRAME_MS >= SILENCE_MS + tickMs / rate;
  }

  #startAfresh({ run, source }: Snapshot): void {
    // A seek or a branch sends events that the page has had, so only a restart keeps the old ones.
    const restarted = !this.#synchronised && !source.replay && !this.access.peek().source.replay;
    if (!restarted) this.log.clear();
    else if (this.runId.peek())
      this.log.add(noteOf("The server restarted. The events below belong to its earlier run."));
    this.occupancy.clear();
    this.recent.clear();
    this.#loggedBoard = EMPTY_BOARD;
    this.#loggedSeq = undefined;
    this.firstSeq.value = undefined;
    this.runId.value = run;
  }

  #show(connection: ConnectionState): void {
    clearTimeout(this.#watchdog);
    batch(() => {
      this.connection.value = connection;
      this.board.value = this.#board;
      this.revision.value = this.#revision;
      this.log.publish();
      this.recent.publish();
    });
  }
}
