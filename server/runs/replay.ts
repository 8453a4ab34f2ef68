import { InputError } from "../../shared/errors/input-error.ts";
import type { Constellation } from "../../shared/orbit/constellation.ts";
import { createConstellation } from "../../shared/orbit/orbits.ts";
import type { ClockRequest } from "../../shared/protocol/clock-request.ts";
import type { RunEvent } from "../../shared/protocol/events.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import type { Results } from "../../shared/protocol/requests.ts";
import type { ClockStatus } from "../../shared/protocol/vocabulary.ts";
import { parseTime } from "../../shared/time/parse-time.ts";
import { isoTime, SECOND_MS } from "../../shared/time/units.ts";
import { Clock } from "../simulation/kernel/clock.ts";
import type { RunJournal } from "./journal/run-journal.ts";
import { type Segment, segmentAt, segmentsOf } from "./journal/segments.ts";
import { PULSE_MS } from "./live/pacer.ts";
import { type Feed, sourceOf } from "./publishing/feed.ts";

const READ_AHEAD = 2000;

/** Plays a recorded run into a feed. It has no simulation, so there is nothing in it that could command an adapter. */
export class Replay {
  readonly journal: RunJournal;
  readonly #feed: Feed;
  readonly #constellation: Constellation;
  readonly #segments: readonly Segment[];
  readonly #clock: Clock;
  #segment: Segment;
  #timeMs: number;
  #ahead: RunEvent[] = [];
  #seeks = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(journal: RunJournal, feed: Feed, rate: number, startMs?: number) {
    const segments = segmentsOf(journal);
    this.journal = journal;
    this.#feed = feed;
    this.#constellation = createConstellation(journal.record.scene.orbits);
    this.#segments = segments;
    this.#segment = startMs === undefined ? segments[0] : segmentAt(segments, startMs);
    this.#timeMs = startMs ?? this.#segment.startMs;
    this.#clock = new Clock(this.#timeMs, rate);
  }

  /** The instant on show, and its last event. */
  get position(): { seq: number; timeMs: number } {
    return { seq: this.#feed.board.seq, timeMs: this.#timeMs };
  }

  start(paused: boolean): void {
    this.#clock.set({ paused });
    this.#seek(this.#timeMs);
    this.#timer = setInterval(() => this.#play(), PULSE_MS);
  }

  stop(): void {
    clearInterval(this.#timer);
  }

  clock(request: ClockRequest): Results["clock"] {
    const clock = this.#clock;
    switch (request.action) {
      case "pause":
      case "resume":
        clock.set({ paused: request.action === "pause" });
        break;
      case "rate":
        clock.set({ rate: request.rate });
        break;
      case "step":
        clock.set({ paused: true, timeMs: this.#timeMs + this.journal.record.scene.tickS * SECOND_MS });
        break;
      case "jump":
        this.#seek(parseTime(request.time));
        break;
      case "skip":
        clock.set({ timeMs: this.#skipTarget(request.leadS * SECOND_MS) });
        break;
      default:
        throw new InputError("A replay cannot be locked to UTC.");
    }
    this.#play();
    return { time: isoTime(this.#timeMs), ...this.#status };
  }

  get #status(): ClockStatus {
    return { rate: this.#clock.rate, paused: this.#clock.paused, locked: false };
  }

  get #frame(): Frame {
    return { timeMs: this.#timeMs, lagMs: 0, ticksPerSample: 1, replay: this.#status };
  }

  #skipTarget(leadMs: number): number {
    const starts = this.#feed.board.plans.flatMap(({ next }) => (next ? Date.parse(next.start) : []));
    const handoverMs = Math.min(...starts, this.#segment.endMs);
    return handoverMs - leadMs > this.#timeMs ? handoverMs - leadMs : handoverMs;
  }

  #seek(timeMs: number): void {
    const { journal } = this;
    const { id, scene, scenario } = journal.record;
    this.#segment = segmentAt(this.#segments, timeMs, this.#segment);
    this.#timeMs = timeMs;
    this.#ahead = [];
    this.#clock.set({ timeMs });
    const replay = {
      startMs: this.#segments.reduce((ms, { startMs }) => Math.min(ms, startMs), Infinity),
      endMs: this.#segments.reduce((ms, { endMs }) => Math.max(ms, endMs), -Infinity),
    };
    this.#feed.reset({
      // Sequence numbers go back with a seek, so to a viewer it is another run.
      run: `${id}/replay-${this.#clock.anchor.era.slice(0, 8)}-${++this.#seeks}`,
      scene,
      constellation: this.#constellation,
      source: { ...sourceOf({ scenario, trainee: false }), replay },
      store: journal,
      board: journal.boardAt(journal.seqAt(timeMs, this.#segment.firstSeq, this.#segment.lastSeq)),
      frame: this.#frame,
    });
  }

  #play(): void {
    const { endMs, lastSeq } = this.#segment;
    const targetMs = Math.floor(Math.min(this.#clock.now(), endMs));
    const afterSeq = this.#ahead.at(-1)?.seq ?? this.#feed.board.seq;
    if (this.#ahead.length < READ_AHEAD) {
      this.#ahead.push(...this.journal.scan({ afterSeq, beforeSeq: lastSeq + 1, limit: READ_AHEAD }));
    }
    const dueCount = this.#ahead.findIndex(({ time }) => Date.parse(time) > targetMs);
    const events = this.#ahead.splice(0, dueCount < 0 ? Infinity : dueCount);
    const last = events.at(-1);
    // More is due than one pulse takes, so the time stays with the events.
    const behind = dueCount < 0 && last !== undefined && last.seq < lastSeq;
    this.#timeMs = behind ? Math.max(this.#timeMs, Date.parse(last.time)) : targetMs;
    this.#feed.publish(events, this.#frame);
    if (this.#timeMs >= endMs && !behind) this.#leaveSegment();
    this.#feed.show(this.#frame);
  }

  #leaveSegment(): void {
    const next = this.#segments[this.#segments.indexOf(this.#segment) + 1];
    if (!next || this.#clock.paused) {
      this.#clock.set({ paused: true, timeMs: this.#segment.endMs });
      return;
    }
    this.#segment = next;
    this.#timeMs = next.startMs;
    this.#clock.set({ timeMs: next.startMs });
    this.#play();
  }
}
