/** A value that an instrument may give and take in several units. */
export interface Quantity {
  readonly name: "frequency" | "level";
  /** The unit that the driver works in, as SCPI spells it. */
  readonly unit: string;
  /** By SCPI's name for a unit, what converts a value in it. */
  readonly units: ReadonlyMap<string, (value: number) => number>;
}

/** The load into which a signal generator states a voltage. */
const OHMS = 50;

const wattsToDbm = (watts: number): number => 10 * Math.log10(watts) + 30;
const voltsToDbm = (volts: number): number => wattsToDbm(volts ** 2 / OHMS);

export const FREQUENCY: Quantity = {
  name: "frequency",
  unit: "HZ",
  units: new Map([
    ["HZ", (hz) => hz],
    ["KHZ", (kHz) => kHz * 1e3],
    ["MHZ", (MHz) => MHz * 1e6],
    ["GHZ", (GHz) => GHz * 1e9],
  ]),
};

export const LEVEL: Quantity = {
  name: "level",
  unit: "DBM",
  units: new Map([
    ["DBM", (dbm) => dbm],
    ["DBW", (dbw) => dbw + 30],
    ["DBV", (dbv) => dbv + voltsToDbm(1)],
    ["DBMV", (dbmv) => dbmv + voltsToDbm(1e-3)],
    ["DBUV", (dbuv) => dbuv + voltsToDbm(1e-6)],
    ["W", wattsToDbm],
    ["MW", (mW) => wattsToDbm(mW * 1e-3)],
    ["UW", (uW) => wattsToDbm(uW * 1e-6)],
    ["NW", (nW) => wattsToDbm(nW * 1e-9)],
    ["V", voltsToDbm],
    ["MV", (mV) => voltsToDbm(mV * 1e-3)],
    ["UV", (uV) => voltsToDbm(uV * 1e-6)],
    ["NV", (nV) => voltsToDbm(nV * 1e-9)],
  ]),
};

/** SCPI writes "not a number" as 9.91E37, and infinity as 9.9E37. */
const LARGEST = 9e37;

/** Splits an answer such as `1.2GHz`, `+1.2E+09` or `-20.00 dBm`. Undefined if it is no number. */
export function parseReading(answer: string): { value: number; unit: string | undefined } | undefined {
  const [, digits, unit] =
    answer
      .replace(/\s/g, "")
      .toUpperCase()
      .match(/^([-+]?(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?)([A-Z]+)?$/) ?? [];
  const value = Number(digits);
  return Math.abs(value) < LARGEST ? { value, unit } : undefined;
}
