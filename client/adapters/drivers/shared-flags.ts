import { InputError } from "../../../shared/errors/input-error.ts";
import { MAX_RATE } from "../../../shared/protocol/version.ts";
import { type FlagGroup, numeric } from "./driver.ts";

export interface SharedValues {
  readonly maxRate?: number;
  readonly maxOnS?: number;
  readonly timeoutMs: number;
  readonly guard?: boolean;
  readonly frequencyMhz?: number;
  readonly loMhz?: number;
  readonly stepHz: number;
  readonly onDelayMs: number;
  readonly offDelayMs: number;
  readonly dopplerSite?: string;
  readonly precorrect?: boolean;
}

const MAX_RATE_HELP = "the highest rate it can follow (default: 5 for a payload, 300 for a station)";
const SITE_HELP = "send the frequency that is heard there: a station's name, a locator, or lat,lon[,altM]";
export const MAX_MHZ = 1e6;

export const HARDWARE_FLAGS: FlagGroup = {
  heading: "For any hardware:",
  flags: [
    numeric("--max-rate <R>", MAX_RATE_HELP, 1, MAX_RATE),
    numeric("--timeout-ms <MS>", "how long it may take to answer", 10, 60_000, 2000),
    { usage: "--no-guard", help: "start no process that makes it safe if this one dies or freezes" },
  ],
};

export const TUNING_FLAGS: FlagGroup = {
  heading: "For a radio or a signal generator:",
  flags: [
    numeric("--frequency-mhz <MHZ>", "the downlink carrier (default: the config's)", 0.001, MAX_MHZ),
    numeric("--lo-mhz <MHZ>", "the oscillator of a converter on the downlink", 0, MAX_MHZ),
    numeric("--step-hz <HZ>", "the smallest change that it can tune", 1, 1e6, 10),
    numeric("--max-on-s <S>", "switch it off after this much wall time keyed, as a trip", 0.1, 2_000_000),
  ],
};

export const PAYLOAD_FLAGS: FlagGroup<SharedValues> = {
  heading: "For a payload:",
  kind: "payload",
  flags: [
    numeric("--on-delay-ms <MS>", "send the command to come on this much early", 0, 60_000, 0),
    numeric("--off-delay-ms <MS>", "send the command to go off this much early", 0, 60_000, 0),
    { usage: "--doppler-site <SITE>", help: SITE_HELP },
    { usage: "--precorrect", help: "shift the other way, so that --doppler-site hears the carrier itself" },
  ],
  check({ precorrect, dopplerSite }): void {
    if (precorrect && dopplerSite === undefined) throw new InputError("--precorrect needs --doppler-site.");
  },
};
