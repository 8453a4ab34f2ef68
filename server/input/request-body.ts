import { z } from "zod";
import { parseOrExplain } from "../../shared/errors/explain.ts";
import { REQUESTS, type RequestName } from "../../shared/protocol/requests.ts";
import { nameSchema } from "../../shared/protocol/scene.ts";
import { SECOND_MS } from "../../shared/time/units.ts";

export type ParsedBody<Name extends RequestName> = z.output<(typeof REQUESTS)[Name]["body"]>;

const bySchema = z.looseObject({
  by: nameSchema.regex(/^\P{Cc}*$/u, "must hold no control character").optional(),
});
const faultExtrasSchema = bySchema.extend({ forS: z.number().min(0.001).max(1e9).optional() });

/** Beside an action or a fault, a body may say who asks, and how long the fault is to last. */
function splitExtras(name: RequestName, given: unknown): { by?: string; forMs?: number; rest: unknown } {
  if (name === "action" || name === "preview") {
    const { by, ...rest } = parseOrExplain(bySchema, given, `${name} request`);
    return { by, rest };
  }
  if (name !== "inject-fault") return { rest: given ?? undefined };
  const { by, forS, ...rest } = parseOrExplain(faultExtrasSchema, given, `${name} request`);
  return { by, forMs: forS === undefined ? undefined : Math.round(forS * SECOND_MS), rest };
}

/** Checks a request from the API or the library. Throws an InputError that names the field and the cause. */
export function parseRequest<Name extends RequestName>(
  name: Name,
  given: unknown,
): { body: ParsedBody<Name>; by: string; forMs: number | undefined } {
  const { by = "operator", forMs, rest } = splitExtras(name, given);
  return {
    body: parseOrExplain(REQUESTS[name].body, rest, `${name} request`) as ParsedBody<Name>,
    by,
    forMs,
  };
}
