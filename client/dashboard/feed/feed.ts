import { batch, computed, signal } from "@preact/signals";
import type { Constellation } from "../../../shared/orbit/constellation.ts";
import { createConstellation } from "../../../shared/orbit/create-constellation.ts";
import { applyEvent, type Board, EMPTY_BOARD } from "../../../shared/protocol/board.ts";
import type { RunEvent } from "../../../shared/protocol/events.ts";
import type { Frame, Readings } from "../../../shared/protocol/frame.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { PROTOCOL_VERSION } from "../../../shared/protocol/version.ts";
import type { Resume, Snapshot } from "../../../shared/protocol/viewer.ts";
import { describeEvent } from "../wording/describe-event.ts";
import { counted } from "../wording/quantities.ts";
import { EventLog } from "./event-log.ts";

/** Fifteen missed frames, which leaves time to repaint within two seconds. */
const SILENCE_MS = 1500;

export type Connection = "connecting" | "receiving" | "silent" | "disconnected" | "incompatible";

export interface Run {
  readonly id: string;
  readonly scene: Scene;
  readonly constellation: Constellation;
}

/**
 * All that the page knows of the server. Events are folded as they come and shown with the next frame, so the
 * board and the time agree, and the page draws ten times a second at any rate.
 */
export class Feed {
  readonly run = signal<Run | undefined>(undefined);
  readonly board = signal(EMPTY_BOARD);
  readonly frame = signal<Frame>({ timeMs: 0, lagMs: 0, ticksPerSample: 1 });
  readonly readings = signal<Readings | undefined>(undefined);
  readonly connection = signal<Connection>("connecting");
  readonly log = new EventLog();

  readonly timeMs = computed(() => this.frame.value.timeMs);
  readonly clock = computed(() => this.board.value.clock);
  readonly stale = computed(() => this.connection.value !== "receiving");

  #board: Board = EMPTY_BOARD;
  #loggedSeq: number | undefined;
  /** Whether this connection has brought a snapshot that the page can use. */
  #inStep = false;
  #watchdog: ReturnType<typeof setTimeout> | undefined;

  get resume(): Resume {
    return this.#loggedSeq === undefined ? {} : { run: this.run.peek()?.id, since: this.#loggedSeq };
  }

  takeSnapshot({ protocol, run, scene, board, frame }: Snapshot): void {
    this.#inStep = protocol === PROTOCOL_VERSION;
    if (!this.#inStep) {
      this.#lose("incompatible");
      return;
    }
    batch(() => {
      const before = this.run.peek();
      if (before?.id !== run) {
        if (before) this.log.note("The server restarted. The events below belong to its earlier run.");
        this.#loggedSeq = undefined;
        this.run.value = { id: run, scene, constellation: createConstellation(scene.orbits) };
      }
      this.#board = board;
      this.readings.value = undefined;
      this.takeFrame(frame);
    });
  }

  takeEvents(events: readonly RunEvent[]): void {
    const scene = this.run.peek()?.scene;
    if (!scene || !this.#inStep) return;
    for (const event of events) {
      if (event.seq > this.#board.seq) this.#board = applyEvent(this.#board, event);
      const missed = event.seq - (this.#loggedSeq ?? 0) - 1;
      if (missed < 0) continue;
      if (missed > 0) this.log.note(`The server did not send ${counted(missed, "earlier event")}.`);
      this.log.add({ seq: event.seq, time: event.time, ...describeEvent(event, scene.switching.toleranceS) });
      this.#loggedSeq = event.seq;
    }
  }

  takeFrame(frame: Frame): void {
    if (!this.#inStep) return;
    batch(() => {
      this.frame.value = frame;
      this.#show("receiving");
    });
    this.#watchdog = setTimeout(() => this.#show("silent"), SILENCE_MS);
  }

  takeReadings(readings: Readings): void {
    if (this.#inStep) this.readings.value = readings;
  }

  takeDisconnect(): void {
    this.#lose("disconnected");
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
      this.log.publish();
    });
  }
}
