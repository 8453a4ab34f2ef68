import { z } from "zod";
import { parseOrExplain } from "../../../shared/errors/explain.ts";
import { InputError } from "../../../shared/errors/input-error.ts";
import { unknownName } from "../../../shared/errors/nearest.ts";
import { REQUESTS, type RequestName, type Results } from "../../../shared/protocol/requests.ts";
import { nameSchema } from "../../../shared/protocol/scene.ts";
import type { Engine } from "../../simulation/simulation.ts";
import { type Caller, Denied, hasRole, requireRole } from "../access/access.ts";
import { type Client, type Steps, Turns } from "./fair-scheduler.ts";

/** Who asks, and for how long a fault is to last. */
export interface Asked {
  readonly by: string;
  readonly forS: number | undefined;
}

/** A handler throws an InputError for a request that cannot be met. Only a viewer's request can be in steps. */
export type Handlers = {
  readonly [Name in RequestName]?: (
    body: z.output<(typeof REQUESTS)[Name]["body"]>,
    asked: Asked,
  ) => Results[Name] | Promise<Results[Name]> | Steps<Results[Name]>;
};

export const REQUEST_NAMES = Object.keys(REQUESTS) as RequestName[];

const bySchema = z.looseObject({
  by: nameSchema.regex(/^\P{Cc}*$/u, "must hold no control character").optional(),
});
const faultExtrasSchema = bySchema.extend({ forS: z.number().min(0.001).max(1e9).optional() });

/** Takes from a body the keys that are about the request rather than part of it. */
function split(
  name: RequestName,
  body: unknown,
): { by?: string | undefined; forS?: number | undefined; rest: unknown } {
  if (name === "action" || name === "preview") {
    const { by, ...rest } = parseOrExplain(bySchema, body, `${name} request`);
    return { by, rest };
  }
  if (name !== "inject-fault") return { rest: body ?? undefined };
  const { by, forS, ...rest } = parseOrExplain(faultExtrasSchema, body, `${name} request`);
  return { by, forS, rest };
}

/** Where requests arrive, by HTTP and Socket.IO alike. What stands behind it changes with the run. */
export class Desk {
  handlers: Handlers = {};
  /** Without one, as in a replay or a relay, no adapter can connect. */
  engine: Engine | undefined;
  /** Why a request without a handler cannot be made, such as `this is a replay`. */
  limitation = "the run is being replaced";
  /** Why nothing that the feed holds can be trusted at present, as on a relay that has lost its server. */
  outage = (): string | undefined => undefined;
  readonly turns = new Turns();

  requireCurrent(): void {
    const outage = this.outage();
    if (outage !== undefined) throw new Denied(503, outage);
  }

  /** Works out something from the feed for a viewer, when its turn has come. */
  read<Result>(client: Client, work: () => Result | Steps<Result>): Promise<Result> {
    return this.turns.take(client, () => {
      this.requireCurrent();
      return work();
    });
  }

  mayAsk(caller: Caller): RequestName[] {
    return REQUEST_NAMES.filter((name) => this.handlers[name] && hasRole(caller, REQUESTS[name].role));
  }

  async ask(given: string, body: unknown, caller: Caller, client: Client): Promise<unknown> {
    const name = REQUEST_NAMES.find((known) => known === given);
    if (!name) throw new InputError(unknownName("request", given, REQUEST_NAMES));
    const { role } = REQUESTS[name];
    requireRole(caller, role);
    // An operator's command never waits behind the questions of viewers.
    const answer = (): unknown => this.#answer(name, body, caller);
    return role === "viewer" ? this.read(client, answer) : answer();
  }

  #answer(name: RequestName, body: unknown, caller: Caller): unknown {
    const handler = this.handlers[name] as ((body: unknown, asked: Asked) => unknown) | undefined;
    if (!handler) throw new Denied(409, `There is no "${name}" here: ${this.limitation}.`);
    const { by, forS, rest } = split(name, body);
    return handler(parseOrExplain(REQUESTS[name].body, rest, `${name} request`), {
      by: caller.name ?? by ?? "operator",
      forS,
    });
  }
}
