import { InputError } from "../../../shared/errors/input-error.ts";
import { unknownName } from "../../../shared/errors/nearest.ts";
import { REQUESTS, type RequestName, type Results } from "../../../shared/protocol/requests.ts";
import { type ParsedBody, parseRequest } from "../../input/request-body.ts";
import type { Simulation } from "../../simulation/simulation.ts";
import { type Caller, HttpError, hasRole, requireRole } from "../access/access-control.ts";
import { type Client, FairQueue, type Resumable } from "./fair-queue.ts";

/** A handler throws an InputError for a request that cannot be met. Only a viewer's request can be `Resumable`. */
export type Handlers = {
  readonly [Name in RequestName]?: (
    body: ParsedBody<Name>,
    extras: { by: string; forMs: number | undefined },
  ) => Results[Name] | Promise<Results[Name]> | Resumable<Results[Name]>;
};

/** What stands behind the routes at present: a live run, a replay or a relay. */
export interface Backend {
  readonly handlers: Handlers;
  /** Why a request without a handler cannot be made, such as `this is a replay`. */
  readonly limitation: string;
  /** Without one, no adapter or channel feed can connect. */
  readonly simulation?: Simulation | undefined;
  /** Why nothing in the feed can be trusted at present, as on a relay that has lost its server. */
  readonly outage?: string | undefined;
}

export const REQUEST_NAMES = Object.keys(REQUESTS) as RequestName[];

/** Checks a request's role and body, and hands it to the backend, whether it came by HTTP or by Socket.IO. */
export class RequestRouter {
  readonly queue = new FairQueue();
  readonly backend: () => Backend;

  constructor(backend: () => Backend) {
    this.backend = backend;
  }

  requireCurrent(): void {
    const { outage } = this.backend();
    if (outage !== undefined) throw new HttpError(503, outage);
  }

  /** Works out something from the feed for a viewer, when its turn has come. */
  read<Result>(client: Client, work: () => Result | Resumable<Result>): Promise<Result> {
    return this.queue.take(client, () => {
      this.requireCurrent();
      return work();
    });
  }

  allowedRequests(caller: Caller): RequestName[] {
    const { handlers } = this.backend();
    return REQUEST_NAMES.filter((name) => handlers[name] && hasRole(caller, REQUESTS[name].role));
  }

  async handle(given: string, body: unknown, caller: Caller, client: Client): Promise<unknown> {
    const name = REQUEST_NAMES.find((known) => known === given);
    if (!name) throw new InputError(unknownName("request", given, REQUEST_NAMES));
    const { role } = REQUESTS[name];
    requireRole(caller, role);
    // An operator's command never waits behind the requests of viewers.
    const answer = (): unknown => this.#answer(name, body, caller);
    return role === "viewer" ? this.read(client, answer) : answer();
  }

  #answer<Name extends RequestName>(name: Name, given: unknown, caller: Caller): unknown {
    const { handlers, limitation } = this.backend();
    const handler = handlers[name];
    if (!handler) throw new HttpError(409, `There is no "${name}" here: ${limitation}.`);
    const { body, by, forMs } = parseRequest(name, given);
    return handler(body, { by: caller.name ?? by, forMs });
  }
}
