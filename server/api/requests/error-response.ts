import { InputError } from "../../../shared/errors/input-error.ts";
import { HttpError } from "../access/access-control.ts";
import type { Logger } from "../monitoring/logger.ts";

/** What the client at `address` is told of an error. One that is not the client's doing is logged instead. */
export function errorResponse(
  error: unknown,
  logger: Logger,
  address: string | undefined,
): { status: number; message: string } {
  if (error instanceof HttpError) {
    const { status, message } = error;
    if (status === 401 || status === 403)
      logger.warn({ address, status, cause: message }, "Access was denied.");
    return { status, message };
  }
  if (error instanceof InputError) return { status: 400, message: error.message };
  logger.error({ err: error }, "A request failed.");
  return { status: 500, message: "The server could not do that." };
}
