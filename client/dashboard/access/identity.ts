import { stored } from "./stored.ts";

/** Kept for this tab alone, and never in the URL, which people share and browsers remember. */
export const token = stored("sessionStorage", "token");

/** Who is at the desk, where no token says so. */
export const operatorName = stored("localStorage", "operator");
