import { persisted } from "./persisted.ts";

/** Kept for this tab alone, and never in the URL, which people share and browsers remember. */
export const token = persisted("sessionStorage", "token");

/** The operator's name for the journal, where no token gives one. */
export const operatorName = persisted("localStorage", "operator");
