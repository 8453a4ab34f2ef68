import { type Command, Option } from "commander";
import { InputError } from "../../../shared/errors/input-error.ts";
import { MAX_RATE } from "../../../shared/protocol/version.ts";
import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";
import { numberFlag, SITE_HELP } from "./common-flags.ts";

export interface Address {
  readonly host: string;
  readonly port: number;
}

export interface HardwareFlags {
  rotctld?: Address;
  rigctld?: Address;
  scpi?: Address;
  timeoutMs: number;
  maxRate?: number;
  onDelayMs: number;
  offDelayMs: number;
  frequencyMhz?: number;
  loMhz?: number;
  stepHz: number;
  dopplerSite?: string;
  precorrect?: boolean;
  levelDbm?: number;
  scpiCommand?: string[];
  transmit?: boolean;
  uplinkMhz?: number;
  uplinkLoMhz?: number;
  slewDegS?: number;
  toleranceDeg?: number;
  feedback: boolean;
}

/** What a group of flags needs, in words and as a test. */
interface Group {
  readonly heading: string;
  readonly needs: string;
  applies(kind: DeviceKind, flags: HardwareFlags): boolean;
  readonly options: readonly Option[];
}

function address(flag: string, usualPort: number, help: string): Option {
  return new Option(`${flag} <HOST:PORT>`, help).argParser((text): Address => {
    const [, bracketed, plain, digits] =
      text.trim().match(/^(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d{1,5})$/i) ?? [];
    const [host, port] = [bracketed ?? plain, Number(digits)];
    if (host !== undefined && port >= 1 && port <= 65_535) return { host, port };
    throw new InputError(
      `${flag} must be HOST:PORT, such as 127.0.0.1:${usualPort}, not ${JSON.stringify(text)}.`,
    );
  });
}

function number(spec: string, help: string, min: number, max: number): Option {
  return new Option(spec, help).argParser(numberFlag(spec.replace(/ .*/, ""), { min, max }));
}

const MAX_MHZ = 1e6;

const GROUPS: readonly Group[] = [
  {
    heading: "Hardware (without any, the device is simulated):",
    needs: "",
    applies: () => true,
    options: [
      address("--rotctld", 4533, "an earth station's mount, through Hamlib"),
      address("--rigctld", 4532, "a payload's or an earth station's radio, through Hamlib"),
      address("--scpi", 5025, "a signal generator as payload").conflicts("rigctld"),
    ],
  },
  {
    heading: "For any hardware:",
    needs: "--rotctld, --rigctld or --scpi",
    applies: (_, { rotctld, rigctld, scpi }) => Boolean(rotctld ?? rigctld ?? scpi),
    options: [
      number(
        "--max-rate <R>",
        "the highest rate it can follow (default: 5 for a payload, 300 for a station)",
        1,
        MAX_RATE,
      ),
      number("--timeout-ms <MS>", "how long it may take to answer", 10, 60_000).default(2000),
    ],
  },
  {
    heading: "For a radio or a signal generator:",
    needs: "--rigctld or --scpi",
    applies: (_, { rigctld, scpi }) => Boolean(rigctld ?? scpi),
    options: [
      number("--frequency-mhz <MHZ>", "the downlink carrier (default: the config's)", 0.001, MAX_MHZ),
      number("--lo-mhz <MHZ>", "the oscillator of a converter on the downlink", 0, MAX_MHZ),
      number("--step-hz <HZ>", "the smallest change that it can tune", 1, 1e6).default(10),
    ],
  },
  {
    heading: "For a payload:",
    needs: "a payload with --rigctld or --scpi",
    applies: (kind, { rigctld, scpi }) => kind === "payload" && Boolean(rigctld ?? scpi),
    options: [
      number("--on-delay-ms <MS>", "send the command to come on this much early", 0, 60_000).default(0),
      number("--off-delay-ms <MS>", "send the command to go off this much early", 0, 60_000).default(0),
      new Option("--doppler-site <SITE>", `send the frequency that is heard there: ${SITE_HELP}`),
      new Option("--precorrect", "shift the other way, so that --doppler-site hears the carrier itself"),
    ],
  },
  {
    heading: "For a signal generator:",
    needs: "--scpi",
    applies: (_, { scpi }) => scpi !== undefined,
    options: [
      number("--level-dbm <DBM>", "the output level (default: as it is set)", -200, 60),
      new Option(
        "--scpi-command <NAME=TEXT>",
        'replace a command, as in "on=OUTP1 ON"; may be repeated',
      ).argParser((text, earlier: string[] = []) => [...earlier, text]),
    ],
  },
  {
    heading: "For a mount:",
    needs: "--rotctld",
    applies: (_, { rotctld }) => rotctld !== undefined,
    options: [
      number("--slew-deg-s <DEG>", "the speed of its slower axis (default: the config's)", 0.001, 360),
      number(
        "--tolerance-deg <DEG>",
        "how far off is still on target (default: half the beamwidth)",
        0.01,
        90,
      ),
      new Option("--no-feedback", "do not read its position, and show it as unverified"),
    ],
  },
  {
    heading: "For an earth station's radio:",
    needs: "an earth station with --rigctld and --transmit",
    applies: (kind, { rigctld, transmit }) => kind === "earth-station" && Boolean(rigctld && transmit),
    options: [
      new Option("--transmit", "key it while the antenna is on a lit loop (default: receive only)"),
      number("--uplink-mhz <MHZ>", "the uplink carrier (default: the config's)", 0.001, MAX_MHZ),
      number("--uplink-lo-mhz <MHZ>", "the oscillator of a converter on the uplink", 0, MAX_MHZ),
    ],
  },
];

export function addHardwareFlags(command: Command): void {
  for (const { heading, options } of GROUPS) {
    for (const option of options) command.addOption(option.helpGroup(heading));
  }
}

/** A flag that would do nothing is refused: whoever gave it believes that it is in force. */
export function checkHardwareFlags(kind: DeviceKind, flags: HardwareFlags, command: Command): void {
  if (kind === "payload" && flags.rotctld)
    throw new InputError("--rotctld is for an earth station, not a payload.");
  if (kind !== "payload" && flags.scpi)
    throw new InputError("--scpi is for a payload, not an earth station.");
  for (const { needs, applies, options } of GROUPS) {
    const given = options.find((option) => command.getOptionValueSource(option.attributeName()) === "cli");
    if (given && !applies(kind, flags)) throw new InputError(`${given.long} needs ${needs}.`);
  }
  if (flags.transmit && !flags.feedback)
    throw new InputError(
      "--transmit keys only once the mount reads back on target, so not with --no-feedback.",
    );
  if (flags.precorrect && flags.dopplerSite === undefined)
    throw new InputError("--precorrect needs --doppler-site.");
}
