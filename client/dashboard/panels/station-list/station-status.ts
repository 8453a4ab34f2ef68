import type { Board } from "../../../../shared/protocol/board.ts";
import { stationEvidence } from "../../../../shared/protocol/board-evidence.ts";
import { barredBy, tripOf } from "../../../../shared/protocol/rules.ts";
import { withEvidence } from "../../wording/evidence.ts";
import { ANTENNA_STATUSES, type Status } from "../../wording/states.ts";

const WORST_FIRST = ["off-target", "unknown", "no-carrier", "unverified", "acquiring"] as const;

/** What is wrong with a station's antennas, or else the loops that they are locked on. */
function antennasStatus({ antennas }: Board, name: string): Status {
  const loopsIn = (state: string): string =>
    antennas
      .flatMap((antenna) => (antenna.station === name && antenna.state === state ? antenna.loop : []))
      .join(" ");
  const worst = WORST_FIRST.find(loopsIn);
  if (worst)
    return { tone: ANTENNA_STATUSES[worst].tone, text: `${ANTENNA_STATUSES[worst].text}: ${loopsIn(worst)}` };
  return loopsIn("locked")
    ? { tone: "good", text: `on ${loopsIn("locked")}` }
    : { tone: "plain", text: "no loop in view" };
}

function healthOf(board: Board, name: string): Status {
  const adapter = board.adapters.find(({ kind, id }) => kind === "earth-station" && id === name);
  if (!adapter?.connected) return { tone: "unknown", text: "not connected" };
  if (adapter.fault) return { tone: "alarm", text: "fault" };
  return withEvidence(antennasStatus(board, name), stationEvidence(board, name));
}

function uplinkOf({ uplinks, rules }: Board, name: string): Status | undefined {
  const uplink = uplinks.find(({ station }) => station === name);
  if (!uplink) return undefined;
  const on = barredBy(rules).includes(name) ? "alarm" : "good";
  const tone = ({ on, off: "plain", unknown: "unknown" } as const)[uplink.state];
  return withEvidence({ tone, text: `uplink ${uplink.state}` }, uplink.evidence);
}

/** A station's antennas, its uplink if it has a real one, and whatever keeps that off. */
export function stationStatuses(board: Board, name: string): Status[] {
  const { rules } = board;
  const holds = [
    rules.muted.includes(name) && "muted",
    tripOf(rules, name) && "tripped",
    [...rules.out, ...(rules.inOutage ?? [])].includes(name) && "out of service",
  ].flatMap((text): Status | [] => (text ? { tone: "caution", text } : []));
  return [healthOf(board, name), uplinkOf(board, name) ?? [], holds].flat();
}
