import type { EventOf, RunEvent } from "../../../shared/protocol/events.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { describeAction } from "./describe-action.ts";
import { describeRoute } from "./describe-route.ts";
import { dateTimeText, rateText, spanText, timeOfDayText, timingText } from "./quantities.ts";
import { alarmTitle, LOOP_TONES, SEVERITY_TONES, type Status, type Tone } from "./states.ts";

export interface Description extends Status {
  /** One of the many steps of a nominal run, which the log leaves out unless asked. */
  readonly routine: boolean;
}

function sentence(clause: string, reason?: string | null): string {
  return reason ? `${clause}: ${reason.replace(/\.$/, "")}.` : `${clause}.`;
}

function routine(clause: string, reason?: string): Description {
  return { text: sentence(clause, reason), tone: "plain", routine: true };
}

function notable(tone: Tone, clause: string, reason?: string | null): Description {
  return { text: sentence(clause, reason), tone, routine: false };
}

export function isNominal(switchErrorMs: number, toleranceS: number): boolean {
  return Math.abs(switchErrorMs) <= toleranceS * SECOND_MS;
}

/** What lay between the outgoing transmitter and the incoming one. */
export function describeGap(gapMs: number): string {
  return gapMs === 0 ? "no gap" : `${spanText(gapMs)} ${gapMs > 0 ? "gap" : "overlap"}`;
}

function describeClock({ change, rate, paused, from, reason }: EventOf<"clock">): Description {
  const clauses: Record<typeof change, string> = {
    start: `The run started at ${rateText(rate)}${paused ? ", paused" : ""}`,
    stop: "The run stopped",
    pause: "The clock was paused",
    resume: `The clock resumed at ${rateText(rate)}`,
    rate: `The rate was set to ${rateText(rate)}`,
    step: "The clock stepped one tick",
    skip: "The clock skipped ahead",
    jump: `The clock jumped here${from ? ` from ${dateTimeText(from)}` : ""}`,
    lock: "The clock was locked to UTC",
    unlock: "The clock was unlocked from UTC",
  };
  return notable("plain", clauses[change] ?? "The clock changed", reason);
}

function describeAdapter(event: EventOf<"adapter">): Description {
  const device = `${event.kind === "payload" ? "Payload" : "Earth station"} ${event.id}`;
  if (!event.connected) return notable("alarm", `${device} is not connected`, event.reason);
  if (event.fault) return notable("alarm", `${device} reports a fault`, event.fault);
  if (event.builtIn) return routine(`${device} is connected (built in)`);
  return notable("plain", `${device} is connected (${event.driver})`);
}

function describeCommand(event: EventOf<"command">, toleranceS: number): Description {
  const { satellite, loop, stage, reason, switchErrorMs: errorMs = 0 } = event;
  const window = `${satellite}'s window in ${loop}, ${timeOfDayText(event.start)} to ${timeOfDayText(event.end)},`;
  if (stage === "failed") return notable("alarm", `${window} failed`, reason);
  if (stage === "timed-out") return notable("alarm", `${window} timed out`, reason);
  if (stage === "refused") return notable("alarm", `${window} was refused by the interlock`, reason);
  if (stage !== "verified" && stage !== "completed") return routine(`${window} was ${stage}`, reason);
  const clause = `${window} was ${stage}: seen ${stage === "verified" ? "on" : "off"}, ${timingText(errorMs)}`;
  return isNominal(errorMs, toleranceS) ? routine(clause) : notable("caution", clause);
}

function describeOccupancy({ loop, state, satellite, transmitters }: EventOf<"occupancy">): Description {
  const clauses: Record<typeof state, string> = {
    lit: `${loop} is lit by ${satellite}`,
    dark: `${loop} is dark: no transmitter is on`,
    overlap: `${loop} has an overlap: ${transmitters.join(" and ")} are on`,
    unknown: `It is not known whether ${loop} is lit`,
  };
  return notable(state === "lit" ? "plain" : LOOP_TONES[state], clauses[state]);
}

function describeAntenna({ station, loop, state }: EventOf<"antenna">): Description {
  switch (state) {
    case "locked":
      return routine(`${station} locked on ${loop}`);
    case "acquiring":
      return routine(`${station} is acquiring ${loop}`);
    case "idle":
      return routine(`${station} is not using ${loop}`);
    case "off-target":
      return notable("caution", `${station}'s antenna is off ${loop}`);
    case "no-carrier":
      return notable("caution", `${station} has no carrier from ${loop}`);
    case "unverified":
      return notable("plain", `${station}'s antenna is driven to ${loop}, with no position feedback`);
    default:
      return notable("unknown", `${station} does not report on ${loop}`);
  }
}

function describeAlarm(event: EventOf<"alarm">): Description {
  const { change, kind, target, severity, message, by, shelvedUntil } = event;
  const alarm = `${alarmTitle(kind)} (${target})`;
  if (change === "raised" || change === "updated") {
    return notable(SEVERITY_TONES[severity], `Alarm ${change}: ${alarm}`, message);
  }
  const until = change === "shelved" && shelvedUntil ? ` until ${timeOfDayText(shelvedUntil)}` : "";
  return notable(
    change === "cleared" ? "good" : "plain",
    `Alarm ${change}${until}${by ? ` by ${by}` : ""}: ${alarm}`,
  );
}

/** An event as a plain sentence. A switch error above `toleranceS` makes it a caution. */
export function describeEvent(event: RunEvent, toleranceS: number): Description {
  switch (event.type) {
    case "clock":
      return describeClock(event);
    case "adapter":
      return describeAdapter(event);
    case "plan": {
      const { loop, holder, next } = event;
      const then = next ? `, then ${next.satellite} from ${timeOfDayText(next.start)}` : "";
      return routine(`The plan gives ${loop} to ${holder?.satellite ?? "no satellite"}${then}`);
    }
    case "command":
      return describeCommand(event, toleranceS);
    case "transmitter":
      return event.state === "unknown"
        ? notable("unknown", `${event.satellite} does not report its transmitter`)
        : routine(`${event.satellite}'s transmitter is ${event.state}`);
    case "occupancy":
      return describeOccupancy(event);
    case "handover":
      return notable(
        isNominal(event.switchErrorMs, toleranceS) ? "good" : "caution",
        `${event.loop} was handed over from ${event.outgoing} to ${event.incoming}`,
        `${describeGap(event.gapMs)}, switch error ${spanText(event.switchErrorMs)}`,
      );
    case "handover-failed":
      return notable(
        "alarm",
        `${event.loop}'s handover from ${event.outgoing} to ${event.incoming} failed`,
        event.reason,
      );
    case "antenna":
      return describeAntenna(event);
    case "route":
      return "unreachable" in event.route
        ? notable("alarm", `${event.service} has no route`, event.route.unreachable)
        : notable("plain", `${event.service} is routed over ${describeRoute(event.route)}`);
    case "link":
      return notable(
        event.up ? "good" : "caution",
        `The link ${event.link} is ${event.up ? "up again" : "down"}`,
      );
    case "alarm":
      return describeAlarm(event);
    case "action": {
      const clause = `${event.by} asked to ${describeAction(event.request)}${event.refused ? ", and was refused" : ""}`;
      return notable(event.refused ? "caution" : "plain", clause, event.outcome);
    }
    case "rules":
      return routine("The overrides changed");
    default:
      // A newer server may add types without raising the protocol's version.
      return notable("plain", `An event of type "${(event as { type: string }).type}" took place`);
  }
}
