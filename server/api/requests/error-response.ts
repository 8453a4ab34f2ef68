import { InputError } from "../../../shared/errors/input-error.ts";
import type { Feed } from "../../runs/publishing/feed.ts";
import { type Access, Denied } from "../access/access.ts";
import type { Logger } from "../monitoring/logger.ts";
import type { Desk } from "./request-router.ts";

/** What every route works with. */
export interface Api {
  readonly feed: Feed;
  readonly desk: Desk;
  readonly access: Access;
  readonly logger: Logger;
  /** Present with `--redis`. */
  redis?: { readonly publishing: boolean } | undefined;
}

/** What the client at `address` is told of an error. One that is not the client's doing is logged instead. */
export function answerTo(
  error: unknown,
  logger: Logger,
  address: string | undefined,
): { status: number; message: string } {
  if (error instanceof Denied) {
    const { status, message } = error;
    if (status === 401 || status === 403)
      logger.warn({ address, status, cause: message }, "Access was denied.");
    return { status, message };
  }
  if (error instanceof InputError) return { status: 400, message: error.message };
  logger.error({ err: error }, "A request failed.");
  return { status: 500, message: "The server could not do that." };
}
