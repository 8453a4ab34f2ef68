import { join } from "node:path";
import { type Command, Option } from "commander";
import { InputError } from "../../../shared/errors/input-error.ts";
import type { FleetRequest } from "../../input/configs/found-config.ts";
import { JSON_HELP } from "../flags/common-flags.ts";
import { print } from "../terminal/output.ts";

interface Flags extends Pick<FleetRequest, "select" | "hemisphere"> {
  readonly from?: string;
  readonly fromElements?: string;
  readonly fromEphemeris?: string[];
  readonly json?: boolean;
}

function originOf({
  from,
  fromElements,
  fromEphemeris,
  select,
  hemisphere,
}: Flags): string | FleetRequest | undefined {
  const selectors = select?.flatMap((list) => list.split(",").map((name) => name.trim())).filter(Boolean);
  const files = fromElements === undefined ? fromEphemeris : [fromElements];
  if (files)
    return {
      key: fromElements === undefined ? "ephemeris" : "elements",
      files,
      select: selectors,
      hemisphere,
    };
  if (!select && !hemisphere) return from;
  throw new InputError(
    `${select ? "--select" : "--hemisphere"}: this needs --from-elements or --from-ephemeris.`,
  );
}

async function init(folder: string, flags: Flags): Promise<void> {
  if (/\.(ya?ml|json)$/i.test(folder)) {
    throw new InputError(
      `${folder}: init writes several files. Name a folder for them, or none for this one.`,
    );
  }
  const { writeStarter } = await import("../../input/configs/starter.ts");
  const files = writeStarter(folder, originOf(flags));
  if (flags.json) return print([`${JSON.stringify({ files })}\n`]);
  const config = join(folder, "config.yaml");
  const argument = /^[\w./\\:-]+$/.test(config) ? config : `"${config}"`;
  return print([
    ...files.map((file) => `Wrote ${file}\n`),
    `\nEdit them, then:\n  loopkeeper check ${argument}\n  loopkeeper serve ${argument}\n`,
  ]);
}

export function register(program: Command): void {
  program
    .command("init")
    .description("write a config and its files to start from")
    .argument("[FOLDER]", "where to write them; no file is overwritten", ".")
    .option("--from <PRESET>", "start from a copy of this preset")
    .addOption(
      new Option("--from-elements <FILE>", "find the loops of the satellites in this element file").conflicts(
        "from",
      ),
    )
    .addOption(
      new Option("--from-ephemeris <FILE...>", "likewise, in these OEM or SP3 files").conflicts([
        "from",
        "fromElements",
      ]),
    )
    .option("--select <SATELLITE...>", "names, numbers or patterns with * (default: all in the file)")
    .addOption(
      new Option("--hemisphere <SIDE>", "find only the loops on this side of the equator").choices([
        "north",
        "south",
      ]),
    )
    .option("--json", JSON_HELP)
    .action(init);
}
