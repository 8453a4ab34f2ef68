import type { DeviceSocket } from "../hardware/device-socket.ts";

// From `enum rig_errcode_e` in Hamlib's rig.h.
const ERRORS: Readonly<Record<number, string>> = {
  1: "invalid parameter",
  2: "invalid configuration",
  4: "not implemented",
  5: "the device did not answer the daemon",
  6: "input/output error",
  8: "protocol error",
  9: "the device rejected it",
  11: "not available",
  17: "out of range",
};
const UNSUPPORTED = [4, 11];

/** The daemon answered a command with an error. */
export class HamlibError extends Error {
  /** The device has no such function, so trying again is useless. */
  readonly unsupported: boolean;

  constructor(command: string, code: number) {
    super(`"${command}" failed: ${ERRORS[code] ?? "error"} (RPRT -${code})`);
    this.unsupported = UNSUPPORTED.includes(code);
  }
}

/** Uses the extended protocol (`+`), in which every answer ends with a status line and so has a known end. */
export async function askHamlib(socket: DeviceSocket, command: string): Promise<string[]> {
  const lines = await socket.ask(`+${command}`, /RPRT -?\d+$/);
  const code = Number(lines.at(-1)?.match(/\d+$/)?.[0]);
  if (code !== 0) throw new HamlibError(command, code);
  return lines;
}

/** Gives undefined if the device lacks the function. */
export async function askIfSupported(socket: DeviceSocket, command: string): Promise<string[] | undefined> {
  try {
    return await askHamlib(socket, command);
  } catch (error) {
    if (error instanceof HamlibError && error.unsupported) return undefined;
    throw error;
  }
}

/** The number in a line such as `Azimuth: 12.50`. */
export function numberIn(lines: readonly string[], name: string): number {
  const text = lines.find((each) => each.startsWith(`${name}:`))?.slice(name.length + 1);
  const value = text?.trim() ? Number(text) : Number.NaN;
  if (Number.isFinite(value)) return value;
  throw new Error(`its answer ${JSON.stringify(lines.join(" ").slice(0, 100))} has no number for "${name}"`);
}
