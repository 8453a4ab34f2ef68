import { standIn } from "./stand-in.ts";

const HZ_IN: Record<string, number> = { HZ: 1, MHZ: 1e6, GHZ: 1e9 };
/** Into 50 Ω, 0 dBm is 0.2236 V. */
const VOLTS_AT_0_DBM = 0.2236068;

/** A signal generator. As SCPI has it, a wrong command is not answered: it only leaves an entry in the error queue. */
export async function generator(output = "OUTP") {
  const state = {
    on: true,
    hz: 1e9,
    dbm: -130,
    maxHz: 20e9,
    stuck: false,
    /** Its protection lets no command put the output on. */
    inhibited: false,
    /** Those of a number that has none. */
    frequencyUnit: "HZ",
    levelUnit: "DBM",
    lacks: [] as string[],
    /** Answers that replace its own. */
    answers: {} as Record<string, () => string>,
    errors: ['-350,"Queue overflow"'],
  };
  const keyedAt: { hz: number; dbm: number }[] = [];
  const queries: Record<string, () => string> = {
    [`${output}?`]: () => (state.on ? "1" : "0"),
    "FREQ?": () => (state.hz / (HZ_IN[state.frequencyUnit] ?? 0)).toExponential(11).toUpperCase(),
    "POW?": () =>
      (state.levelUnit === "V" ? VOLTS_AT_0_DBM * 10 ** (state.dbm / 20) : state.dbm).toExponential(4),
    "UNIT:FREQ?": () => state.frequencyUnit,
    "UNIT:POW?": () => state.levelUnit,
    "*OPC?": () => "+1",
    "SYST:ERR?": () => state.errors.shift() ?? '+0,"No error"',
  };
  function obey(header = "", value = "", unit?: string) {
    const hz = Number(value) * (HZ_IN[unit ?? state.frequencyUnit] ?? 0);
    const inVolts = (unit ?? state.levelUnit) === "V";
    if (header === "*CLS") state.errors = [];
    else if (header === output) state.on = (value === "ON" && !state.inhibited) || state.stuck;
    else if (header === "UNIT:FREQ") state.frequencyUnit = value;
    else if (header === "UNIT:POW") state.levelUnit = value;
    else if (header === "POW")
      state.dbm = inVolts ? 20 * Math.log10(Number(value) / VOLTS_AT_0_DBM) : Number(value);
    else if (header !== "FREQ") state.errors.push('-113,"Undefined header"');
    else if (hz > state.maxHz) state.errors.push('-222,"Data out of range"');
    else state.hz = hz;
  }
  const device = await standIn((command) => {
    if (state.lacks.includes(command)) return void state.errors.push('-113,"Undefined header"');
    const query = state.answers[command] ?? queries[command];
    if (query) return query();
    obey(...command.split(" "));
    if (command === `${output} ON`) keyedAt.push({ hz: state.hz, dbm: state.dbm });
    return undefined;
  });
  return { ...device, state, keyedAt };
}
