/** Rises only for a change that an existing peer could not ignore. New fields and types do not raise it. */
export const PROTOCOL_VERSION = 1;

export const MIN_RATE = 0.001;
export const MAX_RATE = 100_000;
export const MAX_SEED = 2 ** 32 - 1;
