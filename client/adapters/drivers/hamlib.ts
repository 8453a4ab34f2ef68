import { messageOf } from "../../../shared/errors/input-error.ts";
import type { DeviceSocket } from "../hardware/device-socket.ts";

// From `enum rig_errcode_e` in Hamlib's rig.h. A daemon sends them with a minus sign.
const ERRORS: Readonly<Record<number, string>> = {
  1: "invalid parameter",
  2: "invalid configuration",
  3: "the daemon is out of memory",
  4: "not implemented",
  5: "the device did not answer the daemon",
  6: "input/output error",
  7: "an internal error of Hamlib",
  8: "protocol error",
  9: "the device rejected it",
  10: "a value was cut short",
  11: "not available",
  12: "that VFO cannot be addressed",
  13: "an error on the device's bus",
  14: "a collision on the device's bus",
  15: "invalid argument",
  16: "invalid VFO",
  17: "out of range",
  18: "the function is deprecated",
  19: "a security error, such as a missing password",
  20: "the device is not powered on",
  21: "a limit is exceeded",
  22: "access is denied, as when its port is in use",
};
/** Also what some servers answer to a command that they lack. */
export const INVALID_PARAMETER = -1;
const UNSUPPORTED = [-4, -11];

/** The line that ends an answer in the extended form, and is the whole of an order's or an error's in the plain form. */
export const STATUS_LINE = /RPRT (-?\d+)$/;

/** The daemon answered a command with an error. */
export class HamlibError extends Error {
  /** Negative from Hamlib. Programs that imitate it, such as GQRX, give 1 for whatever they do not take. */
  readonly code: number;
  /** The device has no such function, so trying again is useless. */
  readonly unsupported: boolean;

  constructor(command: string, code: number) {
    const text = code > 0 ? "it does not take that command" : (ERRORS[-code] ?? "an error of a later Hamlib");
    super(`"${command}" failed: ${text} (RPRT ${code})`);
    this.code = code;
    this.unsupported = code > 0 || UNSUPPORTED.includes(code);
  }
}

export function failedWith(error: unknown, ...codes: number[]): error is HamlibError {
  return error instanceof HamlibError && codes.includes(error.code);
}

/** Gives the lines of an answer, unless they end with an error. */
export function checked(command: string, lines: string[]): string[] {
  const code = Number(lines.at(-1)?.match(STATUS_LINE)?.[1] ?? 0);
  if (code !== 0) throw new HamlibError(command, code);
  return lines;
}

/** Asks in the extended form (`+`), in which values have names and every answer ends with a status line. */
export async function askExtended(socket: DeviceSocket, command: string): Promise<string[]> {
  return checked(command, await socket.ask(`+${command}`, STATUS_LINE));
}

/** Sends an order in the plain form, which every server of the protocol knows. */
export async function order(socket: DeviceSocket, command: string): Promise<string[]> {
  return checked(command, await socket.ask(command, STATUS_LINE));
}

/** Asks in the plain form, whose answer has `count` lines, and gives the number on the first. */
export async function askNumber(socket: DeviceSocket, query: string, count = 1): Promise<number> {
  const isLast = (line: string, index: number): boolean => index + 1 === count || STATUS_LINE.test(line);
  const [text = ""] = checked(query, await socket.ask(query, isLast));
  if (Number.isFinite(Number(text))) return Number(text);
  throw new Error(`it answered "${query}" with ${JSON.stringify(text.slice(0, 60))}, not a number`);
}

/** Gives undefined if the device lacks the function, or the answer has one of `alsoCodes`. */
export async function ifSupported<Answer>(
  asking: Promise<Answer>,
  ...alsoCodes: number[]
): Promise<Answer | undefined> {
  try {
    return await asking;
  } catch (error) {
    if (error instanceof HamlibError && (error.unsupported || alsoCodes.includes(error.code)))
      return undefined;
    throw error;
  }
}

/** Silence can be a daemon that hangs, so it is no refusal. But it can also be another program, so `hint` is added. */
export async function withHintIfSilent<Answer>(asking: Promise<Answer>, hint: string): Promise<Answer> {
  try {
    return await asking;
  } catch (error) {
    const message = messageOf(error);
    throw message.startsWith("it did not answer") ? new Error(`${message}. ${hint}`) : error;
  }
}

/** The value in a line such as `Model name: Dummy` or `ptt_type=0x1`. */
export function textIn(lines: readonly string[], name: string): string | undefined {
  const line = lines.find((each) => each.startsWith(`${name}:`) || each.startsWith(`${name}=`));
  return line?.slice(name.length + 1).trim() || undefined;
}

/** The number in a line such as `Azimuth: 12.50`. */
export function numberIn(lines: readonly string[], name: string): number {
  const value = Number(textIn(lines, name));
  if (Number.isFinite(value)) return value;
  throw new Error(`its answer ${JSON.stringify(lines.join(" ").slice(0, 100))} has no number for "${name}"`);
}
