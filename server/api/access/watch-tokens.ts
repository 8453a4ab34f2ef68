import { watchFile } from "node:fs";
import { messageOf } from "../../../shared/errors/input-error.ts";
import { readTokens, type Token } from "../../input/tokens.ts";
import type { Logger } from "../monitoring/logger.ts";

const WATCH_MS = 1000;

/** Reads the file again when it changes, since a restart would mute every payload. A bad file changes nothing. */
export function watchTokens(file: string, logger: Logger, changed: (tokens: Token[]) => void): void {
  watchFile(file, { interval: WATCH_MS, persistent: false }, () => {
    try {
      const tokens = readTokens(file);
      changed(tokens);
      logger.info({ file, tokens: tokens.length }, "The tokens were read again.");
    } catch (error) {
      logger.error(
        { cause: messageOf(error) },
        "The tokens file is not valid. The earlier tokens still hold.",
      );
    }
  });
}
