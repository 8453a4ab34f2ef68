import type { Ask } from "./connect.ts";
import type { Feed, Run } from "./feed.ts";

/** What every panel works with. */
export interface Desk {
  readonly feed: Feed;
  readonly run: Run;
  readonly ask: Ask;
}
