import type { z } from "zod";
import { parseOrExplain } from "../../shared/input/explain.ts";

export interface RequestHandler {
  /** Throws an InputError for a body that is not valid, or a request that cannot be met. */
  run(body: unknown): unknown;
}

/** What viewers can ask of a run, by name. Each is `POST /v1/NAME`, and a Socket.IO event of that name. */
export type Requests = ReadonlyMap<string, RequestHandler>;

export function request<Schema extends z.ZodType>(
  name: string,
  schema: Schema,
  run: (body: z.output<Schema>) => unknown,
): [string, RequestHandler] {
  return [name, { run: (body) => run(parseOrExplain(schema, body, `${name} request`)) }];
}
