import type { EventOf, RunEvent } from "../../../shared/protocol/events.ts";
import type { Evidence } from "../../../shared/protocol/evidence.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { describeAction } from "./describe-action.ts";
import { describeRoute } from "./describe-route.ts";
import { describeUnconfirmed, withEvidence } from "./evidence.ts";
import { dateTimeText, durationText, rateText, spanText, timeOfDayText, timingText } from "./quantities.ts";
import { alarmTitle, LOOP_TONES, SEVERITY_TONES, type Status, type Tone } from "./states.ts";

/** A gap this long is an outage, whatever planned it. */
const LONG_GAP_MS = 10 * SECOND_MS;

export interface Description extends Status {
  /** One of the many steps of a nominal run, which the log leaves out unless asked. */
  readonly routine: boolean;
}

/** An event, with the evidence that there was for it at its time. */
export type Witnessed<Event = RunEvent> = Event & { readonly evidence?: Evidence };

function sentence(clause: string, reason?: string | null): string {
  return reason ? `${clause}: ${reason.replace(/\.$/, "")}.` : `${clause}.`;
}

function routine(clause: string, reason?: string): Description {
  return { text: sentence(clause, reason), tone: "plain", routine: true };
}

function notable(tone: Tone, clause: string, reason?: string | null): Description {
  return { text: sentence(clause, reason), tone, routine: false };
}

/** A sentence about what a device reported, which ends with the evidence for it. */
function reading(description: Description, evidence: Evidence | undefined): Description {
  const { text, tone } = withEvidence({ ...description, text: description.text.slice(0, -1) }, evidence);
  return { text: sentence(text), tone, routine: description.routine };
}

export function isNominal(switchErrorMs: number, toleranceS: number): boolean {
  return Math.abs(switchErrorMs) <= toleranceS * SECOND_MS;
}

/** What lay between the outgoing transmitter and the incoming one. */
export function describeGap(gapMs: number): string {
  return gapMs === 0 ? "no gap" : `${durationText(gapMs)} ${gapMs > 0 ? "gap" : "overlap"}`;
}

function describeClock(event: EventOf<"clock">): Description {
  const { change, rate, paused, time, from, unobserved, reason } = event;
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
  const clause = clauses[change] ?? "The clock changed";
  if (!unobserved || !from) return notable("plain", clause, reason);
  const span = `${durationText(Date.parse(time) - Date.parse(from))} since ${dateTimeText(from)}`;
  return notable("unknown", `${clause}. Nothing was observed in the ${span}`, reason);
}

function describeAdapter(event: EventOf<"adapter">): Description {
  const device = `${event.kind === "payload" ? "Payload" : "Earth station"} ${event.id}`;
  if (!event.connected) return notable("alarm", `${device} is not connected`, event.reason);
  if (event.fault) return notable("alarm", `${device} reports a fault`, event.fault);
  if (event.builtIn) return routine(`${device} is connected (built in, simulated)`);
  return notable(
    "plain",
    `${device} is connected (${event.driver}, ${event.simulated ? "no hardware" : "real"})`,
  );
}

function describeCommand(event: Witnessed<EventOf<"command">>, toleranceS: number): Description {
  const { satellite, loop, stage, reason, switchErrorMs: errorMs = 0 } = event;
  const window = `${satellite}'s window in ${loop}, ${timeOfDayText(event.start)} to ${timeOfDayText(event.end)},`;
  if (stage === "failed") return notable("alarm", `${window} failed`, reason);
  if (stage === "timed-out") return notable("alarm", `${window} timed out`, reason);
  if (stage === "refused") return notable("alarm", `${window} was refused by the interlock`, reason);
  if (stage !== "verified" && stage !== "completed") return routine(`${window} was ${stage}`, reason);
  const clause = `${window} was ${stage}: seen ${stage === "verified" ? "on" : "off"}, ${timingText(errorMs)}`;
  return reading(
    isNominal(errorMs, toleranceS) ? routine(clause) : notable("caution", clause),
    event.evidence,
  );
}

function describeOccupancy(event: EventOf<"occupancy">): Description {
  const { loop, state, satellite, transmitters, unconfirmed = [], evidence } = event;
  const clauses: Record<typeof state, string> = {
    lit: `${loop} is lit by ${satellite}`,
    dark: `${loop} is dark: no transmitter is on`,
    overlap: `${loop} has an overlap: ${transmitters.join(" and ")} are on`,
    unknown: `It is not known whether ${loop} is lit`,
  };
  const tone = state !== "lit" ? LOOP_TONES[state] : evidence === "none" ? "unknown" : "plain";
  const doubt = unconfirmed.length > 0 ? describeUnconfirmed(unconfirmed) : undefined;
  return reading(notable(tone, clauses[state], doubt), evidence);
}

function describePlan({ loop, holder, next, nextDark }: EventOf<"plan">): Description {
  const then = next ? `, then ${next.satellite} from ${timeOfDayText(next.start)}` : "";
  const clause = `The plan gives ${loop} to ${holder?.satellite ?? "no satellite"}${then}`;
  if (!nextDark) return routine(clause);
  const until = nextDark.until === null ? "on" : `to ${timeOfDayText(nextDark.until)}`;
  return routine(
    `${clause}. It is dark from ${dateTimeText(nextDark.from)} ${until}, because ${nextDark.cause}`,
  );
}

function describeTransmitter(event: EventOf<"transmitter" | "uplink">): Description {
  const device = event.type === "uplink" ? event.station : event.satellite;
  return event.state === "unknown"
    ? notable("unknown", `${device} does not report its ${event.type}`)
    : reading(routine(`${device}'s ${event.type} is ${event.state}`), event.evidence);
}

/** A handover that left its loop dark is no good news, however exactly both payloads switched. */
export function handoverTone({ gapMs, switchErrorMs }: EventOf<"handover">, toleranceS: number): Tone {
  return isNominal(switchErrorMs, toleranceS) && gapMs < LONG_GAP_MS ? "good" : "caution";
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
  return notable("plain", `Alarm ${change}${until}${by ? ` by ${by}` : ""}: ${alarm}`);
}

/** An event as a plain sentence. A switch error above `toleranceS` makes it a caution. */
export function describeEvent(event: Witnessed, toleranceS: number): Description {
  switch (event.type) {
    case "clock":
      return describeClock(event);
    case "adapter":
      return describeAdapter(event);
    case "plan":
      return describePlan(event);
    case "command":
      return describeCommand(event, toleranceS);
    case "transmitter":
    case "uplink":
      return describeTransmitter(event);
    case "occupancy":
      return describeOccupancy(event);
    case "handover": {
      const clause = `${event.loop} was handed over from ${event.outgoing} to ${event.incoming}`;
      const outcome = `${describeGap(event.gapMs)}, switch error ${spanText(event.switchErrorMs)}`;
      return reading(notable(handoverTone(event, toleranceS), clause, outcome), event.evidence);
    }
    case "handover-failed":
      return notable(
        "alarm",
        `${event.loop}'s handover from ${event.outgoing} to ${event.incoming} failed`,
        event.reason,
      );
    case "antenna":
      return reading(describeAntenna(event), event.evidence);
    case "route":
      return "unreachable" in event.route
        ? notable("alarm", `${event.service} has no route`, event.route.unreachable)
        : reading(
            notable("plain", `${event.service} is routed over ${describeRoute(event.route)}`),
            event.evidence,
          );
    case "link":
      return notable(
        event.up ? "plain" : "caution",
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
