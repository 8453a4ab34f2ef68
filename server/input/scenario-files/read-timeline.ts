import { z } from "zod";
import { unknownName } from "../../../shared/errors/nearest.ts";
import { actionSchema } from "../../../shared/protocol/actions.ts";
import { faultSchema } from "../../../shared/protocol/faults.ts";
import { isoTime } from "../../../shared/time/units.ts";
import { checkedAction, checkedFault } from "../configs/targets.ts";
import type { Document } from "../files/document.ts";
import type { ScenarioStep } from "./scenario.ts";
import { actionStepSchema, actionTiming, faultStepSchema, faultTiming } from "./scenario-schema.ts";
import { parseDuration, parseStepTime, type ScenarioScope } from "./times.ts";

function timeAt(item: Document, key: string, given: string | number, scope: ScenarioScope): number {
  return item.at([key], () => parseStepTime(scope, given));
}

function startOf(item: Document, given: string | number, scope: ScenarioScope): number {
  const atMs = timeAt(item, "at", given, scope);
  if (scope.startMs <= atMs && atMs <= scope.endMs) return atMs;
  throw item.errorAt(
    ["at"],
    `${JSON.stringify(given)} lies outside the scenario, which runs from ${isoTime(scope.startMs)} to ` +
      `${isoTime(scope.endMs)}, so the step would never be taken.`,
  );
}

function faultStep(item: Document, scope: ScenarioScope): ScenarioStep {
  const { at, for: lasts, until, ...rest } = z.looseObject(faultTiming).parse(item.parse(faultStepSchema));
  const atMs = startOf(item, at, scope);
  const fault = item.at(["target"], () => checkedFault(scope, faultSchema.parse(rest)));
  if (lasts !== undefined && until !== undefined)
    throw item.errorAt(["until"], 'give "for" or "until", not both.');
  let forMs: number | undefined;
  if (lasts !== undefined) forMs = item.at(["for"], () => parseDuration(lasts));
  if (until !== undefined) forMs = timeAt(item, "until", until, scope) - atMs;
  if (forMs === undefined) return { atMs, fault };
  if (forMs <= 0)
    throw item.errorAt([lasts === undefined ? "until" : "for"], "the fault must end after it starts.");
  return { atMs, fault, forMs };
}

function actionStep(item: Document, scope: ScenarioScope): ScenarioStep {
  const { at, by, refused, ...rest } = z.looseObject(actionTiming).parse(item.parse(actionStepSchema));
  // An outage's times are written like the scenario's others.
  for (const key of ["from", "until"]) {
    const given = rest[key];
    if (typeof given === "string") rest[key] = isoTime(timeAt(item, key, given, scope));
  }
  const action = item.at(["target"], () => checkedAction(scope, actionSchema.parse(rest)));
  const atMs = startOf(item, at, scope);
  if (action.action === "plan-outage" && !refused) {
    const fromMs = Math.max(atMs, action.from === undefined ? atMs : Date.parse(action.from));
    if (Date.parse(action.until) <= fromMs)
      throw item.errorAt(["until"], `the outage must end after its start, ${isoTime(fromMs)}.`);
  }
  return { atMs, action, by, refused };
}

/** A scenario's steps, in order of time. Those of one instant stay in the order in which they are written. */
export function readTimeline(
  document: Document,
  items: readonly object[],
  scope: ScenarioScope,
): ScenarioStep[] {
  return items
    .map((data, index) => {
      const item = document.part(["timeline", index], data);
      if ("fault" in data) return faultStep(item, scope);
      if ("action" in data) return actionStep(item, scope);
      const stray = Object.keys(data).find((key) => !/^(at|target|for|until|by)$/.test(key));
      const hint = stray === undefined ? "" : ` It has the ${unknownName("key", stray, ["fault", "action"])}`;
      throw item.errorAt([], `a step needs a "fault" or an "action".${hint}`);
    })
    .sort((a, b) => a.atMs - b.atMs);
}
