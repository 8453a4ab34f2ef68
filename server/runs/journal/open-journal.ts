import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { InputError, messageOf } from "../../../shared/errors/input-error.ts";
import { isoTime } from "../../../shared/time/units.ts";
import { SYSTEM_TIME } from "../../simulation/kernel/clock.ts";
import { JOURNAL_FILE } from "./database.ts";
import { Journal } from "./journal.ts";

/** A new one for each start, so that nobody inherits the faults and mutes of a run without asking for it. */
function defaultFolder(name: string): string {
  const stamp = isoTime(SYSTEM_TIME.utcMs()).replace(/[-:]|\.\d+/g, "");
  const state = process.env.XDG_STATE_HOME || join(homedir(), ".local", "state");
  return join(
    state,
    "loopkeeper",
    `${stamp}-${name.replace(/[^\w-]+/g, "-").slice(0, 40)}-${randomBytes(2).toString("hex")}`,
  );
}

/** A new folder that cannot be written does not stop the switching: the journal is then in memory, and `failure` says why. */
export function openJournal(
  given: string | undefined,
  name: string,
): { journal: Journal; folder: string; failure?: string } {
  const folder = resolve(given ?? defaultFolder(name));
  const hadJournal = existsSync(join(folder, JOURNAL_FILE));
  try {
    return { journal: Journal.toWrite(folder), folder };
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (hadJournal) {
      throw new InputError(
        `The journal in ${folder} cannot be written (${messageOf(error)}). Starting without it would drop its mutes and ` +
          "other overrides. Free some space or mend the folder, or choose another --data.",
      );
    }
    return { journal: Journal.inMemory(), folder, failure: messageOf(error) };
  }
}
