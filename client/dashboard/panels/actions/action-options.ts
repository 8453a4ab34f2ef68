import { type LoadedScene, namesOf } from "../../../../shared/protocol/targets.ts";
import type { RequestOption } from "../../controls/request-form.tsx";

/** Every action on devices, handovers, gateways, links and the policy. Those on alarms are in their list. */
export function actionOptions(run: LoadedScene): RequestOption[] {
  const { satellites } = run.constellation;
  const devices = [...satellites, ...namesOf(run, "station")];
  const loops = namesOf(run, "loop");
  const assets = [...namesOf(run, "gateway"), ...namesOf(run, "link")];
  const on = (targets: readonly string[], action: string, label: string, does: string): RequestOption => ({
    label,
    does,
    targets,
    body: { action },
  });
  const policy = (name: string, does: string, numbers?: RequestOption["numbers"]): RequestOption => ({
    label: `Policy: ${name}`,
    does,
    numbers,
    body: { action: "set-policy", policy: name },
  });
  return [
    on(devices, "resend", "Resend orders", "Sends a satellite its windows again, or a station its tracks."),
    on(
      satellites,
      "cover",
      "Cover a satellite",
      "Gives its passes to its neighbours, as far as the GSO limit allows.",
    ),
    on(
      satellites,
      "inhibit",
      "Inhibit a satellite",
      "Withdraws its windows, and gives it none until it is released.",
    ),
    on(
      satellites,
      "release",
      "Release a satellite",
      "Ends an inhibit at once, and a cover from its next pass.",
    ),
    on(
      [...devices, "all"],
      "mute",
      "Mute a transmitter",
      "Turns a payload or a station's uplink off now, by every means that it has.",
    ),
    on(
      [...devices, "all"],
      "unmute",
      "Unmute a transmitter",
      "Ends a mute or a trip, so that it may transmit again.",
    ),
    {
      ...on(
        loops,
        "move-handover",
        "Move a handover",
        "Moves the loop's next handover later, or earlier if negative.",
      ),
      numbers: [{ name: "byS", label: "By (s)", initial: 60 }],
    },
    on(
      loops,
      "hold-handover",
      "Hold a handover",
      "Keeps the outgoing satellite on until released, or while it is safe.",
    ),
    on(loops, "release-handover", "Release a handover", "Undoes a hold or a move."),
    on(
      assets,
      "take-out",
      "Take out of service",
      "No route may use the gateway or link, and a gateway's uplink goes off.",
    ),
    on(assets, "put-back", "Put back in service", "Routes may use the gateway or link again."),
    {
      ...on(
        devices,
        "plan-outage",
        "Plan an outage",
        "Takes a satellite or a station out of service for a time. Other satellites stand in as far as they can.",
      ),
      texts: [
        { name: "from", label: "From (UTC)", placeholder: "now" },
        { name: "until", label: "Until (UTC)", placeholder: "YYYY-MM-DD hh:mm", required: true },
        { name: "reason", label: "Reason" },
      ],
    },
    on(
      devices,
      "cancel-outage",
      "Cancel an outage",
      "Ends the outage that is under way, or else drops the next.",
    ),
    policy("simultaneous", "One transmitter goes off as the next comes on."),
    policy("make-before-break", "Both transmit for a while, centred on the handover.", [
      { name: "overlapS", label: "Overlap (s)", initial: 2 },
    ]),
    policy("break-before-make", "Neither transmits for a while, centred on the handover.", [
      { name: "guardS", label: "Guard (s)", initial: 2 },
    ]),
  ];
}
