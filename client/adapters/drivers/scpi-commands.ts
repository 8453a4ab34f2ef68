import { InputError } from "../../../shared/errors/input-error.ts";
import { unknownName } from "../../../shared/errors/nearest.ts";

export const SCPI_DEFAULTS = {
  on: "OUTP ON",
  off: "OUTP OFF",
  "read-output": "OUTP?",
  frequency: "FREQ {hz}",
  "read-frequency": "FREQ?",
  "frequency-unit": "UNIT:FREQ HZ",
  "read-frequency-unit": "UNIT:FREQ?",
  level: "POW {dbm}",
  "read-level": "POW?",
  "level-unit": "UNIT:POW DBM",
  "read-level-unit": "UNIT:POW?",
  "read-error": "SYST:ERR?",
  clear: "*CLS",
  complete: "*OPC?",
};
export type ScpiCommands = Readonly<typeof SCPI_DEFAULTS>;

const PLACEHOLDERS: Readonly<Record<string, string[]>> = { frequency: ["{hz}", "{mhz}"], level: ["{dbm}"] };
/** An instrument can do without these. */
const OPTIONAL = ["clear", "complete", "read-frequency-unit", "read-level-unit"];
const OF_THE_OUTPUT = ["on", "off", "read-output"] as const;
/** As `OUTP2 ON`, `C2:OUTP ON`, `OUTP CH2,ON` and `OUTP ON,(@2)` do. */
const NAMES_ANOTHER_OUTPUT = /[a-z@]([2-9]|1\d)/i;

function problemWith(name: string, text: string): string | undefined {
  if (text === "") return OPTIONAL.includes(name) ? undefined : "cannot be empty";
  if (/[^ -~]/.test(text)) return 'must be one line of ASCII. Join several commands with ";"';
  const allowed = PLACEHOLDERS[name] ?? [];
  const used = text.match(/\{[^}]*\}/g) ?? [];
  const unknown = used.find((placeholder) => !allowed.includes(placeholder));
  if (allowed.length > 0 && (used.length === 0 || unknown))
    return `must have ${allowed.join(" or ")} for the value`;
  if (unknown) return `takes no value, so cannot have ${unknown}`;
  const isQuery = name.startsWith("read-") || name === "complete";
  return !isQuery && text.includes("?") ? 'must not be a query, but has a "?"' : undefined;
}

/** The default commands reach the first output, so they could neither switch another off nor see that it is on. */
function checkSameOutput(commands: ScpiCommands, place: string): void {
  const other = OF_THE_OUTPUT.find((name) => NAMES_ANOTHER_OUTPUT.test(commands[name]));
  const left = OF_THE_OUTPUT.filter((name) => commands[name] === SCPI_DEFAULTS[name]);
  if (!other || left.length === 0) return;
  throw new InputError(
    `${place}: ${other} is for another output than the default commands. Give ${left.join(" and ")} for it too.`,
  );
}

/** The default commands, with those replaced that are given as `NAME=TEXT`. */
export function scpiCommands(replacements: readonly string[], place: string): ScpiCommands {
  const commands: Record<string, string> = { ...SCPI_DEFAULTS };
  for (const replacement of replacements) {
    const at = replacement.indexOf("=");
    if (at < 0)
      throw new InputError(
        `${place} must be NAME=TEXT, such as "on=OUTP1 ON", not ${JSON.stringify(replacement)}.`,
      );
    const [name, text] = [replacement.slice(0, at).trim(), replacement.slice(at + 1).trim()];
    if (!Object.hasOwn(commands, name))
      throw new InputError(`${place}: ${unknownName("command", name, Object.keys(commands))}`);
    const problem = problemWith(name, text);
    if (problem) throw new InputError(`${place}: ${name} ${problem}.`);
    commands[name] = text;
  }
  checkSameOutput(commands as ScpiCommands, place);
  return commands as ScpiCommands;
}
