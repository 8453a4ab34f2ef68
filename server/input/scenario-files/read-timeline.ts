import { z } from "zod";
import { unknownName } from "../../../shared/errors/nearest.ts";
import { actionSchema } from "../../../shared/protocol/actions.ts";
import { faultSchema } from "../../../shared/protocol/faults.ts";
import { isoTime } from "../../../shared/time/units.ts";
import { checkedAction, checkedFault, type LoadedScene } from "../configs/targets.ts";
import type { Document } from "../files/document.ts";
import type { ScenarioStep } from "./scenario.ts";
import { actionStepSchema, actionTiming, faultStepSchema, faultTiming } from "./scenario-schema.ts";
import { parseDuration, parseStepTime, type ScenarioSpan } from "./times.ts";

function timeAt(
  item: Document,
  key: string,
  given: string | number,
  loaded: LoadedScene,
  span: ScenarioSpan,
): number {
  return item.at([key], () => parseStepTime(loaded, span, given));
}

function startOf(item: Document, given: string | number, loaded: LoadedScene, span: ScenarioSpan): number {
  const atMs = timeAt(item, "at", given, loaded, span);
  if (span.startMs <= atMs && atMs <= span.endMs) return atMs;
  throw item.errorAt(
    ["at"],
    `${JSON.stringify(given)} lies outside the scenario, which runs from ${isoTime(span.startMs)} to ` +
      `${isoTime(span.endMs)}, so the step would never be taken.`,
  );
}

function faultStep(item: Document, loaded: LoadedScene, span: ScenarioSpan): ScenarioStep {
  const { at, for: lasts, until, ...rest } = z.looseObject(faultTiming).parse(item.parse(faultStepSchema));
  const atMs = startOf(item, at, loaded, span);
  const fault = item.at(["target"], () => checkedFault(loaded, faultSchema.parse(rest)));
  if (lasts !== undefined && until !== undefined)
    throw item.errorAt(["until"], 'give "for" or "until", not both.');
  let forMs: number | undefined;
  if (lasts !== undefined) forMs = item.at(["for"], () => parseDuration(lasts));
  if (until !== undefined) forMs = timeAt(item, "until", until, loaded, span) - atMs;
  if (forMs === undefined) return { atMs, fault };
  if (forMs <= 0)
    throw item.errorAt([lasts === undefined ? "until" : "for"], "the fault must end after it starts.");
  return { atMs, fault, forMs };
}

function actionStep(item: Document, loaded: LoadedScene, span: ScenarioSpan): ScenarioStep {
  const { at, by, refused, ...rest } = z.looseObject(actionTiming).parse(item.parse(actionStepSchema));
  const action = item.at(["target"], () => checkedAction(loaded, actionSchema.parse(rest)));
  return { atMs: startOf(item, at, loaded, span), action, by, refused };
}

/** A scenario's steps, in order of time. Those of one instant stay in the order in which they are written. */
export function readTimeline(
  document: Document,
  items: readonly object[],
  loaded: LoadedScene,
  span: ScenarioSpan,
): ScenarioStep[] {
  return items
    .map((data, index) => {
      const item = document.part(["timeline", index], data);
      if ("fault" in data) return faultStep(item, loaded, span);
      if ("action" in data) return actionStep(item, loaded, span);
      const stray = Object.keys(data).find((key) => !/^(at|target|for|until|by)$/.test(key));
      const hint = stray === undefined ? "" : ` It has the ${unknownName("key", stray, ["fault", "action"])}`;
      throw item.errorAt([], `a step needs a "fault" or an "action".${hint}`);
    })
    .sort((a, b) => a.atMs - b.atMs);
}
