import type { RequestName } from "../../../shared/protocol/requests.ts";
import type { Snapshot } from "../../../shared/protocol/viewer.ts";

export type Access = Pick<Snapshot, "source" | "user" | "may">;

const FOR_OPERATORS: readonly RequestName[] = ["clock", "action", "preview"];
const FOR_VIEWERS: readonly RequestName[] = ["plan", "history", "routes", "events"];

/** Why this viewer may never make a request of this run, or undefined if it may. */
export function whyForbidden({ may, user, source }: Access, name: RequestName): string | undefined {
  if (may.includes(name)) return undefined;
  if (FOR_VIEWERS.includes(name))
    return source.replay
      ? `A replay does not answer requests for ${name}.`
      : `This server does not answer requests for ${name}.`;
  const needs = FOR_OPERATORS.includes(name) ? "operator" : "instructor";
  if (user.name !== null && user.role !== "instructor" && user.role !== needs) {
    return `This needs an ${needs}'s token. You are signed in as ${user.role}.`;
  }
  if (source.replay && name === "exercise")
    return "A replay has no score or faults. Branch from it to get them.";
  if (source.replay) return "This is a replay: nothing in it can be changed.";
  return may.includes("clock") ? "This run does not allow it." : "This server is read-only.";
}
