import { isListed } from "./alarms.ts";
import type { EventOf, RunEvent } from "./events.ts";
import { NO_RULES, type Rules } from "./rules.ts";
import type { ClockStatus } from "./vocabulary.ts";

/**
 * The present state of a run, as the latest event about each thing. Server, dashboard and replay all fold
 * events with `applyEvent`, so they cannot disagree. A thing that has no entry yet is unknown.
 */
export interface Board {
  /** Of the last event applied. */
  readonly seq: number;
  readonly clock: ClockStatus;
  readonly adapters: readonly EventOf<"adapter">[];
  readonly plans: readonly EventOf<"plan">[];
  /** The windows that are under way or to come, and each loop's last finished one. */
  readonly commands: readonly EventOf<"command">[];
  readonly transmitters: readonly EventOf<"transmitter">[];
  /** The stations that have a real transmitter. */
  readonly uplinks: readonly EventOf<"uplink">[];
  readonly occupancy: readonly EventOf<"occupancy">[];
  /** Each loop's last handover. */
  readonly handovers: readonly EventOf<"handover" | "handover-failed">[];
  readonly antennas: readonly EventOf<"antenna">[];
  /** The inter-loop links that are down. */
  readonly linksDown: readonly string[];
  readonly routes: readonly EventOf<"route">[];
  /** Those that are active or not yet acknowledged. */
  readonly alarms: readonly EventOf<"alarm">[];
  readonly rules: Rules;
}

export const EMPTY_BOARD: Board = {
  seq: 0,
  clock: { rate: 1, paused: true, locked: false },
  adapters: [],
  plans: [],
  commands: [],
  transmitters: [],
  uplinks: [],
  occupancy: [],
  handovers: [],
  antennas: [],
  linksDown: [],
  routes: [],
  alarms: [],
  rules: NO_RULES,
};

function put<Item>(items: readonly Item[], item: Item, ...keys: (keyof Item)[]): readonly Item[] {
  const index = items.findIndex((other) => keys.every((key) => other[key] === item[key]));
  return index < 0 ? [...items, item] : items.with(index, item);
}

function putCommand(commands: Board["commands"], event: EventOf<"command">): Board["commands"] {
  const current = put(commands, event, "id");
  const isOver = (command: EventOf<"command">): boolean =>
    command.loop === event.loop && (command.stage === "cancelled" || command.end <= event.time);
  const last = current.findLast(isOver);
  return current.filter((command) => command === last || !isOver(command));
}

function changeOf(board: Board, event: RunEvent): Partial<Board> {
  switch (event.type) {
    case "clock": {
      const clock = { rate: event.rate, paused: event.paused, locked: event.locked };
      // A server that starts again has none of the connections, and so none of the windows, that it had.
      if (event.change === "start") return { clock, adapters: [], commands: [], uplinks: [], linksDown: [] };
      // A jump voids the windows and handovers, which were planned for the time before it.
      return event.from === undefined ? { clock } : { clock, commands: [], handovers: [] };
    }
    case "adapter":
      return { adapters: put(board.adapters, event, "kind", "id") };
    case "plan":
      return { plans: put(board.plans, event, "loop") };
    case "command":
      return { commands: putCommand(board.commands, event) };
    case "transmitter":
      return { transmitters: put(board.transmitters, event, "satellite") };
    case "uplink":
      return { uplinks: put(board.uplinks, event, "station") };
    case "occupancy":
      return { occupancy: put(board.occupancy, event, "loop") };
    case "handover":
    case "handover-failed":
      return { handovers: put(board.handovers, event, "loop") };
    case "antenna":
      return { antennas: put(board.antennas, event, "station", "loop") };
    case "link": {
      const others = board.linksDown.filter((link) => link !== event.link);
      return { linksDown: event.up ? others : [...others, event.link] };
    }
    case "route":
      return { routes: put(board.routes, event, "service") };
    case "alarm":
      return { alarms: put(board.alarms, event, "id").filter(isListed) };
    case "rules":
      return { rules: event.rules };
    default:
      return {};
  }
}

/** Returns the board after `event`. Lists that it does not touch keep their identity. */
export function applyEvent(board: Board, event: RunEvent): Board {
  return { ...board, ...changeOf(board, event), seq: event.seq };
}
