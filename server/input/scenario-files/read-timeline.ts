import { z } from "zod";
import { unknownName } from "../../../shared/errors/nearest.ts";
import { actionSchema } from "../../../shared/protocol/actions.ts";
import { faultSchema } from "../../../shared/protocol/faults.ts";
import { isoTime } from "../../../shared/time/units.ts";
import { checkedAction, checkedFault, type World } from "../configs/targets.ts";
import type { Document } from "../files/document.ts";
import type { Step } from "./scenario.ts";
import { actionStepSchema, actionTiming, faultStepSchema, faultTiming } from "./scenario-schema.ts";
import { parseDuration, parseMoment, type Span } from "./times.ts";

function momentAt(item: Document, key: string, given: string | number, world: World, span: Span): number {
  return item.at([key], () => parseMoment(world, span, given));
}

function startOf(item: Document, given: string | number, world: World, span: Span): number {
  const atMs = momentAt(item, "at", given, world, span);
  if (span.startMs <= atMs && atMs <= span.endMs) return atMs;
  throw item.errorAt(
    ["at"],
    `${JSON.stringify(given)} lies outside the scenario, which runs from ${isoTime(span.startMs)} to ` +
      `${isoTime(span.endMs)}, so the step would never be taken.`,
  );
}

function faultStep(item: Document, world: World, span: Span): Step {
  const { at, for: lasts, until, ...rest } = z.looseObject(faultTiming).parse(item.parse(faultStepSchema));
  const atMs = startOf(item, at, world, span);
  const fault = item.at(["target"], () => checkedFault(world, faultSchema.parse(rest)));
  if (lasts !== undefined && until !== undefined)
    throw item.errorAt(["until"], 'give "for" or "until", not both.');
  let forMs: number | undefined;
  if (lasts !== undefined) forMs = item.at(["for"], () => parseDuration(lasts));
  if (until !== undefined) forMs = momentAt(item, "until", until, world, span) - atMs;
  if (forMs === undefined) return { atMs, fault };
  if (forMs <= 0)
    throw item.errorAt([lasts === undefined ? "until" : "for"], "the fault must end after it starts.");
  return { atMs, fault, forMs };
}

function actionStep(item: Document, world: World, span: Span): Step {
  const { at, by, refused, ...rest } = z.looseObject(actionTiming).parse(item.parse(actionStepSchema));
  const action = item.at(["target"], () => checkedAction(world, actionSchema.parse(rest)));
  return { atMs: startOf(item, at, world, span), action, by, refused };
}

/** A scenario's steps, in order of time. Those of one instant stay in the order in which they are written. */
export function readTimeline(document: Document, items: readonly object[], world: World, span: Span): Step[] {
  return items
    .map((data, index) => {
      const item = document.part(["timeline", index], data);
      if ("fault" in data) return faultStep(item, world, span);
      if ("action" in data) return actionStep(item, world, span);
      const stray = Object.keys(data).find((key) => !/^(at|target|for|until|by)$/.test(key));
      const hint = stray === undefined ? "" : ` It has the ${unknownName("key", stray, ["fault", "action"])}`;
      throw item.errorAt([], `a step needs a "fault" or an "action".${hint}`);
    })
    .sort((a, b) => a.atMs - b.atMs);
}
