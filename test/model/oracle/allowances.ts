import { HOUR_MS } from "../../../shared/time/units.ts";

// Every tolerance of the oracle. They are wall time unless they say otherwise.

/** An adapter's timer fires within a turn of its event loop. */
export const TIMER_MS = 1;
/** The board trails a switch by the shortest sleep of the server's pacer, and an adapter's answer to it. */
export const PACER_MS = 7;
/** In lockstep the board waits up to 200 ms for each slow device in turn, and again after a jump. Orders do not wait. */
export const SLOW_ANSWERS_MS = 1000;
/** A server cannot know of a silent link before the documented 3 s, and the pulse in which they end. */
export const NOTICING_SILENCE_MS = 3200;
/** A switch whose report is held up for no longer than this is scored from the report's arrival. */
export const LATE_REPORT_MS = 100;
/** A ping that was held up shifts the adapter's clock, which dates its reports. The adapter neglects this much. */
export const CLOCK_ERROR_MS = 1;
/** An adapter that this has put ahead at a change of rate waits for up to this long, and so do its reports. */
export const WAITED_OUT_MS = 50;
/** A hold that no answer has called stored is on a sound disk within this time. */
export const STORING_MS = 10;
/** A write that has failed is tried again within this time. */
export const RETRYING_MS = 1500;
/** Simulation time. No cover brings a window farther forward than to the equator. */
export const LONGEST_STRETCH_MS = 8 * HOUR_MS;
/** Simulation time. A score's start and end are given to the millisecond. */
export const ROUNDING_MS = 3;
