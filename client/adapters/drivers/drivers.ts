import type { Driver } from "./driver.ts";
import { RIGCTLD } from "./rigctld.ts";
import { ROTCTLD } from "./rotctld.ts";
import { SCPI } from "./scpi.ts";

/** Every driver of `loopkeeper adapter`, in the order of its help. */
export const DRIVERS: readonly Driver[] = [ROTCTLD, RIGCTLD, SCPI];
