import type { ActionInput } from "../../../shared/protocol/actions.ts";
import type { Policy } from "../../../shared/protocol/scene.ts";
import { SECOND_MS } from "../../../shared/time/units.ts";
import { durationText } from "./quantities.ts";

export function describePolicy(policy: {
  policy: Policy["policy"];
  overlapS?: number;
  guardS?: number;
}): string {
  const marginS = policy.overlapS ?? policy.guardS;
  return `${policy.policy}${marginS === undefined ? "" : ` by ${durationText(marginS * SECOND_MS)}`}`;
}

/** An action as what follows "asked to". */
export function describeAction(request: ActionInput): string {
  switch (request.action) {
    case "set-policy":
      return `set the policy to ${describePolicy(request)}`;
    case "move-handover":
      return `move ${request.target}'s handover ${durationText(request.byS * SECOND_MS)} ${request.byS < 0 ? "earlier" : "later"}`;
    case "hold-handover":
      return `hold ${request.target}'s handover`;
    case "release-handover":
      return `release ${request.target}'s handover`;
    case "plan-outage":
      return `plan an outage of ${request.target}`;
    case "cancel-outage":
      return `cancel an outage of ${request.target}`;
    case "resend":
      return `resend ${request.target}'s orders`;
    default:
      return `${request.action.replace("-", " ")} ${request.target}`;
  }
}
