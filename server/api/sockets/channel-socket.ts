import type { WebSocket } from "ws";
import { parseOrExplain } from "../../../shared/errors/explain.ts";
import { InputError, refusalOf } from "../../../shared/errors/input-error.ts";
import { unknownName } from "../../../shared/errors/nearest.ts";
import { type ChannelMessage, channelQuerySchema } from "../../../shared/protocol/channel.ts";
import type { Station } from "../../../shared/protocol/scene.ts";
import type { LoadedScene } from "../../../shared/protocol/targets.ts";
import { PROTOCOL_VERSION } from "../../../shared/protocol/version.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import { stationNamed } from "../../input/configs/targets.ts";
import type { StationChannel } from "../../simulation/ground/station-channel.ts";
import type { Simulation } from "../../simulation/simulation.ts";
import { POLICY_VIOLATION } from "./websocket-server.ts";

/** With more than this unsent, a reader gets nothing new: an old sample is of no use to it. */
const BACKLOG_BYTES = 64 * 1024;
/** A step is announced at least this much wall time ahead, at any rate. */
const NOTICE_MS = 5 * SECOND_MS;
/** How often the list of steps is checked against the plan and the clock. */
const STEPS_REVIEW_MS = 250;

function parseQuery(
  query: URLSearchParams,
  loaded: LoadedScene,
): { station: Station; hz: number; loop?: string } {
  const given: Record<string, unknown> = Object.fromEntries(query);
  if (/^\d*\.?\d+$/.test(query.get("hz") ?? "")) given.hz = Number(given.hz);
  const { station: typed, hz, loop } = parseOrExplain(channelQuerySchema, given, "/v1/channel");
  const station = stationNamed(loaded.scene, typed, "/v1/channel: ");
  const loops = loaded.constellation.loops.map(({ id }) => id);
  if (loop !== undefined && !loops.includes(loop))
    throw new InputError(`/v1/channel: ${unknownName("loop", loop, loops)}`);
  return { station, hz, loop };
}

function stream(socket: WebSocket, simulation: Simulation, channel: StationChannel, hz: number): void {
  const { clock, hub, scheduler, switching } = simulation;
  // In lockstep the bench sets the pace, and the clock may be ahead of what has happened.
  const nowMs = (): number => (hub.inLockstep ? scheduler.nowMs : clock.now());
  const periodMs = SECOND_MS / hz;
  const firstMs = clock.wall.monotonicMs();
  let sampleTimer: NodeJS.Timeout | undefined;
  let slot = -1;
  let sentSlot = -1;
  let announced = "";

  function announce(): void {
    if (socket.bufferedAmount > BACKLOG_BYTES) return;
    const steps = channel.stepsAfter(nowMs(), clock.rate * NOTICE_MS);
    const text = JSON.stringify({ type: "steps", steps } satisfies ChannelMessage);
    if (text !== announced) socket.send(text);
    announced = text;
  }

  function sample(): void {
    // Slots count from the start, so that the lateness of timers does not add up to a lower rate.
    slot = Math.max(slot + 1, Math.floor((clock.wall.monotonicMs() - firstMs) / periodMs));
    if (socket.bufferedAmount <= BACKLOG_BYTES) {
      const timeMs = nowMs();
      const message: ChannelMessage = {
        type: "sample",
        time: isoTime(Math.floor(timeMs)),
        timeMs,
        rate: clock.anchor.rate,
        skipped: slot - sentSlot - 1,
        links: channel.linksAt(timeMs),
      };
      socket.send(JSON.stringify(message));
      sentSlot = slot;
    }
    sampleTimer = setTimeout(sample, Math.max(1, firstMs + (slot + 1) * periodMs - clock.wall.monotonicMs()));
  }

  announce();
  sample();
  const stepsTimer = setInterval(announce, STEPS_REVIEW_MS);
  const replanned = switching.plans.changes$.subscribe(announce);
  socket.on("close", () => {
    clearTimeout(sampleTimer);
    clearInterval(stepsTimer);
    replanned.unsubscribe();
  });
}

/** `/v1/channel`: one station's radio paths at a steady rate, and the steps in them ahead of time. */
export function serveChannel(socket: WebSocket, query: URLSearchParams, simulation: Simulation): void {
  const send = (message: ChannelMessage): void => socket.send(JSON.stringify(message));
  try {
    const { station, hz, loop } = parseQuery(query, simulation);
    const channel = simulation.channel(station, loop);
    const { carriers } = channel;
    send({ type: "channel", protocol: PROTOCOL_VERSION, station: station.name, hz, carriers });
    stream(socket, simulation, channel, hz);
  } catch (error) {
    send({ type: "error", message: refusalOf(error) });
    socket.close(POLICY_VIOLATION);
  }
}
