/**
 * A short-lived process spends a tenth or more of its time optimising code that it then hardly runs.
 * This has V8 wait until code is hotter. The flag is Node 20's, and an unknown one would be fatal.
 */
export const OPTIMISE_LATER = process.version.startsWith("v20.") ? ["--interrupt-budget=1000000"] : [];
