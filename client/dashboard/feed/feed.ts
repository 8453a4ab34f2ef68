import { batch, computed, signal } from "@preact/signals";
import type { Constellation } from "../../../shared/orbit/constellation.ts";
import { createConstellation } from "../../../shared/orbit/create-constellation.ts";
import { applyEvent, type Board, EMPTY_BOARD } from "../../../shared/protocol/board.ts";
import { isJump, type RunEvent } from "../../../shared/protocol/events.ts";
import type { Frame, Readings } from "../../../shared/protocol/frame.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { PROTOCOL_VERSION } from "../../../shared/protocol/version.ts";
import type { Resume, Snapshot } from "../../../shared/protocol/viewer.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { describeEvent } from "../wording/describe-event.ts";
import { counted } from "../wording/quantities.ts";
import type { LogEntry } from "./entry-ring.ts";
import { EventLog } from "./event-log.ts";
import { OccupancyRecord } from "./occupancy-record.ts";
import { Recent } from "./recent.ts";

/** Fifteen missed frames, which leaves time to repaint within two seconds. */
const SILENCE_MS = 1500;
const FRAME_MS = 100;

export type Connection =
  "connecting" | "receiving" | "silent" | "disconnected" | "incompatible" | "refused" | "failed";
export type Mode = "live" | "rehearsal" | "replay";

/** What stays the same throughout a run. The next run keeps this very object if its config is the same. */
export interface Run {
  readonly scene: Scene;
  readonly constellation: Constellation;
}

function entryOf(event: RunEvent, scene: Scene): LogEntry {
  return { seq: event.seq, time: event.time, ...describeEvent(event, scene.switching.toleranceS) };
}

function noteOfMissed(count: number): LogEntry {
  return {
    text: `The server did not send ${counted(count, "earlier event")}.`,
    tone: "plain",
    routine: false,
  };
}

/**
 * All that the page knows of the server. Events are folded as they come and shown with the next frame, so the
 * board and the time agree, and the page draws ten times a second at any rate.
 */
export class Feed {
  readonly run = signal<Run | undefined>(undefined);
  readonly runId = signal<string | undefined>(undefined);
  readonly access = signal<Pick<Snapshot, "source" | "user" | "may">>({
    source: {},
    user: { name: null, role: "viewer" },
    may: [],
  });
  /** Rises with each snapshot and jump, after which nothing that the server answered before still holds. */
  readonly era = signal(0);
  readonly board = signal(EMPTY_BOARD);
  readonly frame = signal<Frame>({ timeMs: 0, lagMs: 0, ticksPerSample: 1 });
  readonly readings = signal<Readings | undefined>(undefined);
  readonly connection = signal<Connection>("connecting");
  /** Frames come and the clock is not paused, yet time does not move, as when lockstep waits for a bench. */
  readonly standstill = signal(false);
  readonly log = new EventLog();
  /** Of the oldest event of this run that the log has been given. */
  readonly firstSeq = signal<number | undefined>(undefined);
  readonly recent = new Recent();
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
    return this.board.value.clock.locked && !scenario ? "live" : "rehearsal";
  });

  #board: Board = EMPTY_BOARD;
  #era = 0;
  #stillFrames = 0;
  #loggedSeq: number | undefined;
  /** Whether this connection has brought a snapshot that the page can use. */
  #inStep = false;
  #watchdog: ReturnType<typeof setTimeout> | undefined;

  get resume(): Resume {
    return this.#loggedSeq === undefined ? {} : { run: this.runId.peek(), since: this.#loggedSeq };
  }

  takeSnapshot(snapshot: Snapshot): void {
    const { protocol, run, scene, source, user, may, board, frame } = snapshot;
    if (protocol !== PROTOCOL_VERSION) {
      this.#lose("incompatible");
      return;
    }
    batch(() => {
      // A server whose journal had failed comes back with fewer events than it sent.
      if (this.runId.peek() !== run || board.seq < (this.#loggedSeq ?? 0)) this.#startAfresh(snapshot);
      if (JSON.stringify(this.run.peek()?.scene) !== JSON.stringify(scene)) {
        this.run.value = { scene, constellation: createConstellation(scene.orbits) };
      }
      this.#inStep = true;
      this.#board = board;
      this.#era++;
      this.access.value = { source, user, may };
      this.readings.value = undefined;
      this.takeFrame(frame);
    });
  }

  takeEvents(events: readonly RunEvent[]): void {
    const scene = this.run.peek()?.scene;
    if (!scene || !this.#inStep) return;
    for (const event of events) {
      if (event.seq > this.#board.seq) {
        this.#board = applyEvent(this.#board, event);
        if (isJump(event)) this.#era++;
      }
      const missed = event.seq - (this.#loggedSeq ?? 0) - 1;
      if (missed < 0) continue;
      if (missed > 0) {
        this.log.add(noteOfMissed(missed));
        this.occupancy.clear();
      }
      this.log.add(entryOf(event, scene));
      if (this.#loggedSeq === undefined) this.firstSeq.value = event.seq;
      this.occupancy.take(event);
      this.recent.take(event);
      this.#loggedSeq = event.seq;
    }
  }

  /** Takes the page of the journal that ends just before the log starts. */
  takeEarlier({ run, events }: { run: string; events: readonly RunEvent[] }): void {
    const [scene, firstSeq, [oldest]] = [this.run.peek()?.scene, this.firstSeq.peek() ?? 0, events];
    if (!scene || !oldest || run !== this.runId.peek() || events.at(-1)?.seq !== firstSeq - 1) return;
    const notes = oldest.seq > 1 ? [noteOfMissed(oldest.seq - 1)] : [];
    this.log.replaceBefore(firstSeq, [...notes, ...events.map((event) => entryOf(event, scene))]);
    this.firstSeq.value = oldest.seq;
  }

  takeFrame(frame: Frame): void {
    if (!this.#inStep) return;
    batch(() => {
      this.#watchTime(frame);
      this.frame.value = frame;
      this.#show("receiving");
    });
    this.#watchdog = setTimeout(() => this.#show("silent"), SILENCE_MS);
  }

  takeReadings(readings: Readings): void {
    if (this.#inStep) this.readings.value = readings;
  }

  takeConnecting(): void {
    this.#lose("connecting");
  }

  takeDisconnect(): void {
    this.#lose("disconnected");
  }

  /** The server wants a token, or another one. */
  takeRefusal(): void {
    this.#lose("refused");
  }

  /** The page could not take in a message. */
  takeFailure(): void {
    this.#lose("failed");
  }

  #watchTime({ timeMs, replay }: Frame): void {
    const { paused, rate } = replay ?? this.#board.clock;
    this.#stillFrames = paused || timeMs !== this.frame.peek().timeMs ? 0 : this.#stillFrames + 1;
    const tickMs = (this.run.peek()?.scene.tickS ?? 0) * SECOND_MS;
    this.standstill.value = this.#stillFrames * FRAME_MS >= SILENCE_MS + tickMs / rate;
  }

  #startAfresh({ run, source }: Snapshot): void {
    // A seek or a branch sends events that the page has had, so only a restart keeps the old ones.
    const restarted = !this.#inStep && !source.replay && !this.access.peek().source.replay;
    if (!restarted) this.log.clear();
    else if (this.runId.peek())
      this.log.note("The server restarted. The events below belong to its earlier run.");
    this.occupancy.clear();
    this.recent.clear();
    this.#loggedSeq = undefined;
    this.firstSeq.value = undefined;
    this.runId.value = run;
  }

  #lose(connection: Connection): void {
    this.#inStep = false;
    this.#show(connection);
  }

  #show(connection: Connection): void {
    clearTimeout(this.#watchdog);
    batch(() => {
      this.connection.value = connection;
      this.board.value = this.#board;
      this.era.value = this.#era;
      this.log.publish();
      this.recent.publish();
    });
  }
}
