import { createRequire } from "node:module";
import type { LevelWithSilent, Logger as Pino } from "pino";
import type { RunEvent } from "../../../shared/protocol/events.ts";
import type { Feed } from "../../runs/publishing/feed.ts";

export const LOG_LEVELS = ["silent", "error", "warn", "info", "debug"] as const satisfies LevelWithSilent[];
export type LogLevel = (typeof LOG_LEVELS)[number];
type Level = Exclude<LogLevel, "silent">;

export type Logger = Record<Level, (fields: object, message: string) => void>;

/** A log that nobody reads must not hold switching up, or fill the memory. */
const MAX_UNWRITTEN_BYTES = 8 * 1024 * 1024;
/** How long a server that has stopped waits for its log to be read. */
const LAST_LINES_MS = 1000;

/** JSON lines on stderr. No request or header is ever logged, so no token can be. */
export function createLogger(level: LogLevel): Logger & { close(): void } {
  let pino: Pino | undefined;
  let abandoned = false;
  function open(): Pino {
    const library: typeof import("pino") = createRequire(import.meta.url)("pino");
    const destination = library.destination({
      dest: 2,
      sync: false,
      maxLength: MAX_UNWRITTEN_BYTES,
      retryEAGAIN: () => !abandoned,
    });
    // A full disk must not end the server either.
    destination.on("error", () => {
      if (abandoned) destination.destroy();
    });
    return library.pino(
      {
        level,
        base: null,
        timestamp: library.stdTimeFunctions.isoTime,
        formatters: { level: (label) => ({ level: label }) },
      },
      destination,
    );
  }
  function close(): void {
    setTimeout(() => {
      abandoned = true;
    }, LAST_LINES_MS).unref();
  }
  const writer = (name: Level): Logger[Level] => {
    if (LOG_LEVELS.indexOf(name) > LOG_LEVELS.indexOf(level)) return () => {};
    return (fields, message) => {
      // Loaded on first use: at the default level most runs log nothing.
      pino ??= open();
      pino[name](fields, message);
    };
  };
  return {
    error: writer("error"),
    warn: writer("warn"),
    info: writer("info"),
    debug: writer("debug"),
    close,
  };
}

function levelOf(event: RunEvent): Level {
  switch (event.type) {
    case "alarm":
      return event.change === "raised" ? "warn" : "info";
    case "handover-failed":
      return "warn";
    case "action":
    case "clock":
    case "handover":
    case "link":
    case "uplink":
      return "info";
    case "adapter":
      return event.builtIn ? "debug" : "info";
    default:
      return "debug";
  }
}

export function logEvents(feed: Feed, logger: Logger): void {
  feed.events$.subscribe((events) => {
    for (const event of events) logger[levelOf(event)]({ run: feed.run, event }, event.type);
  });
}
