import type { Board } from "../../../../shared/protocol/board.ts";
import { satelliteEvidence } from "../../../../shared/protocol/board-evidence.ts";
import type { EventOf } from "../../../../shared/protocol/events.ts";
import { tripOf } from "../../../../shared/protocol/rules.ts";
import type { Scene } from "../../../../shared/protocol/scene.ts";
import { SECOND_MS } from "../../../../shared/time/units.ts";
import { describeGap, handoverTone, isNominal } from "../../wording/describe-event.ts";
import { describeUnconfirmed, type LoopReading, loopReadingOf, toneGiven } from "../../wording/evidence.ts";
import {
  DARK_TONES,
  darkLengthText,
  type KnownDark,
  knownDarkOf,
  takesCountdown,
} from "../../wording/known-dark.ts";
import { clockText, countdownText, spanText } from "../../wording/quantities.ts";
import { needsAttention, type Status, stageStatus, type Tone } from "../../wording/states.ts";

type PlannedHolder = NonNullable<EventOf<"plan">["next"]>;

/** What comes next in a loop, and how long it is until then. */
interface Countdown extends Status {
  readonly remainingMs: number | undefined;
}

/** What a loop's card shows. */
export interface LoopStatus extends LoopReading {
  /** The tone of the whole card, which also warns of dark time that is near. */
  readonly overall: Tone;
  /** Who is seen to transmit. It never falls back on the plan. */
  readonly observed: readonly string[];
  readonly planned: string | undefined;
  /** What is wrong with the planned holder. */
  readonly obstacle: string | undefined;
  /** Somebody transmits, but not the planned holder. */
  readonly offPlan: boolean;
  /** Of the planned hold, from 0 to 1. */
  readonly progress: number;
  readonly next: { readonly satellite: string; readonly readiness: Status } | undefined;
  readonly countdown: Countdown;
  /** Who is on wrongly, who else may be on, and the dark time that is known. */
  readonly notes: readonly Status[];
  readonly lastHandover: Status | undefined;
}

/** What keeps a satellite from holding a loop, whatever its windows say. */
function obstacleOf(satellite: string, { adapters, rules }: Board): string | undefined {
  const payload = adapters.find(({ kind, id }) => kind === "payload" && id === satellite);
  if (!payload?.connected) return "not connected";
  if (tripOf(rules, satellite)) return "tripped";
  if (payload.fault) return "payload fault";
  if (rules.muted.includes(satellite)) return "muted";
  return rules.inhibited.includes(satellite) ? "inhibited" : undefined;
}

function readinessOf(loop: string, next: PlannedHolder, board: Board, scene: Scene, timeMs: number): Status {
  const obstacle = obstacleOf(next.satellite, board);
  if (obstacle) return { text: obstacle, tone: "alarm" };

  const windows = board.commands.filter(
    ({ loop: other, satellite, start, end }) =>
      other === loop && satellite === next.satellite && start < next.end && end > next.start,
  );
  const stage = (windows.findLast((window) => window.stage !== "cancelled") ?? windows.at(-1))?.stage;
  if (stage) {
    const { text, tone } = stageStatus(stage);
    return { text, tone: toneGiven(tone, satelliteEvidence(board, next.satellite)) };
  }

  const { commandLeadS, timeoutS } = scene.switching;
  const policy = board.rules.policy ?? scene.handover;
  const guardS = policy.policy === "break-before-make" ? policy.guardS : 0;
  const overdueMs = Date.parse(next.start) + (guardS / 2 + timeoutS - commandLeadS) * SECOND_MS;
  return timeMs < overdueMs ? { text: "not yet due", tone: "plain" } : { text: "not sent", tone: "caution" };
}

function outcomeOf(handover: Board["handovers"][number], toleranceS: number): Status {
  const parties = `${handover.outgoing} → ${handover.incoming}`;
  if (handover.type === "handover-failed") return { text: `${parties} failed`, tone: "alarm" };
  const { gapMs, switchErrorMs } = handover;
  const outcome = isNominal(switchErrorMs, toleranceS)
    ? describeGap(gapMs)
    : `${spanText(switchErrorMs)} error`;
  const tone = handoverTone(handover, toleranceS);
  return { text: `${parties}, ${outcome}`, tone: tone === "good" ? "plain" : tone };
}

function progressOf({ start, end }: PlannedHolder, timeMs: number): number {
  const startMs = Date.parse(start);
  return Math.min(1, Math.max(0, (timeMs - startMs) / Math.max(1, Date.parse(end) - startMs)));
}

function countdownOf(
  plan: EventOf<"plan"> | undefined,
  dark: KnownDark | undefined,
  { rules }: Board,
  timeMs: number,
): Countdown {
  const until = (text: string, tone: Tone, atMs: number | undefined): Countdown => ({
    text,
    tone,
    remainingMs: atMs === undefined ? undefined : atMs - timeMs,
  });
  if (dark?.phase === "now")
    return until(dark.untilMs === undefined ? "No end" : "Dark ends in", "plain", dark.untilMs);
  if (plan && dark && takesCountdown(dark, plan))
    return until("Dark in", DARK_TONES[dark.phase], dark.fromMs);
  if (!plan?.next)
    return until("Hold ends in", "plain", plan?.holder ? Date.parse(plan.holder.end) : undefined);
  const held = rules.moves.some((move) => move.loop === plan.loop && move.held && move.toMs > timeMs);
  return until(
    held ? "Held, at most" : "Handover in",
    held ? "caution" : "plain",
    Date.parse(plan.next.start),
  );
}

function darkNote(dark: KnownDark, plan: EventOf<"plan">, isDark: boolean, timeMs: number): Status {
  const start = takesCountdown(dark, plan)
    ? `from ${clockText(dark.fromMs)}`
    : `in ${countdownText(dark.fromMs - timeMs)}`;
  const lead = dark.phase !== "now" ? `Dark ${start}` : isDark ? "Dark" : "Planned dark";
  return { text: `${lead} ${darkLengthText(dark)}: ${dark.cause}`, tone: DARK_TONES[dark.phase] };
}

export function loopStatusOf(id: string, board: Board, scene: Scene, timeMs: number): LoopStatus {
  const ofLoop = ({ loop }: { loop: string }): boolean => loop === id;
  const occupancy = board.occupancy.find(ofLoop);
  const plan = board.plans.find(ofLoop);
  const { holder, next } = plan ?? {};
  const handover = board.handovers.find(ofLoop);
  const observed = occupancy?.transmitters ?? [];
  const unconfirmed = occupancy?.unconfirmed ?? [];
  const reading = loopReadingOf(board, id);
  const dark = plan && knownDarkOf(plan, timeMs, scene.safety.warnAheadS);
  const notes = reading.onWrongly.map(
    (satellite): Status => ({ text: `${satellite} is on, and must be off`, tone: "alarm" }),
  );
  if (unconfirmed.length > 0) notes.push({ text: describeUnconfirmed(unconfirmed), tone: "unknown" });
  if (plan && dark) notes.push(darkNote(dark, plan, reading.state === "dark", timeMs));
  return {
    ...reading,
    overall: !needsAttention(reading.tone) && dark && dark.phase !== "later" ? "caution" : reading.tone,
    observed,
    planned: holder?.satellite,
    obstacle: holder ? obstacleOf(holder.satellite, board) : undefined,
    offPlan: observed.length > 0 && !observed.some((satellite) => satellite === holder?.satellite),
    progress: holder ? progressOf(holder, timeMs) : 0,
    next: next
      ? { satellite: next.satellite, readiness: readinessOf(id, next, board, scene, timeMs) }
      : undefined,
    countdown: countdownOf(plan, dark, board, timeMs),
    notes,
    lastHandover: handover && outcomeOf(handover, scene.switching.toleranceS),
  };
}
