import type { TargetKind } from "./targets.ts";

interface AlarmDefinition {
  /** What an alarm of this kind can be about. */
  readonly targets: readonly TargetKind[];
  readonly title: string;
  /** What was observed. */
  readonly meaning: string;
  /** What an operator does about it. */
  readonly steps: readonly string[];
}

/** Every kind of alarm, with its procedure. The console, the debrief and docs/alarms.md all show these. */
export const ALARM_KINDS = {
  "loop-dark": {
    targets: ["loop"],
    title: "Loop dark",
    meaning: "No payload reports transmitting in the loop, for longer than the policy's guard allows.",
    steps: [
      "Read the cause in the alarm. If the holder is muted, inhibited or has tripped, unmute or release it once that is safe, or cover it.",
      "If the cause is the interlock or a gap, no satellite may hold the loop: tell its users when it will be lit again, and move what traffic you can to another loop.",
      "If its window was not accepted, resend it.",
      "If it has failed or does not come on, cover it with its neighbours.",
      "Release it once it is healthy.",
    ],
  },
  "dark-ahead": {
    targets: ["loop"],
    title: "Dark time ahead",
    meaning: "The plan will soon leave the loop without a holder, because of the interlock or a gap.",
    steps: [
      "Tell the loop's users the times in the alarm, and move what traffic you can to another loop.",
      "If a cover leaves the gap, release the satellite if it is healthy.",
      "No action overrides the interlock. Its limit is safety.minGsoSeparationDeg in the config.",
    ],
  },
  "loop-unknown": {
    targets: ["loop"],
    title: "Loop unknown",
    meaning: "The planned holder does not report, so the loop may be lit or dark.",
    steps: [
      "Restore the link to the holder's adapter.",
      "Do not cover it yet: it keeps the windows that it accepted, and may well be on.",
      "If the link stays down, cover it before the first window that it has not accepted.",
    ],
  },
  "two-transmitters": {
    targets: ["loop"],
    title: "Two transmitters in a loop",
    meaning: "Two payloads report transmitting in one loop, for longer than the policy's overlap allows.",
    steps: ["Mute the one that is not the planned holder.", "Confirm that it reports off."],
  },
  "outside-loop": {
    targets: ["satellite"],
    title: "Transmitting outside a loop",
    meaning: "A payload reports transmitting, and has no window.",
    steps: [
      "Mute it, and confirm that it reports off.",
      "If it stays on, remove its power by other means.",
      "Cover it before its next pass.",
    ],
  },
  "near-gso": {
    targets: ["satellite"],
    title: "Too near the GSO arc",
    meaning: "From somewhere on the Earth, a transmitting satellite is nearer the GSO arc than the limit.",
    steps: [
      "Mute it at once, and confirm that it reports off.",
      "If it stays on, remove its power by other means.",
      "Note the times from the journal, for the interference report.",
    ],
  },
  "uplink-on": {
    targets: ["station"],
    title: "Uplink on against a hold",
    meaning: "A station reports transmitting while it is muted, has tripped or is out of service.",
    steps: [
      "Resend its tracks, and confirm that it reports off.",
      "If it stays on, remove its power by other means.",
    ],
  },
  "command-failed": {
    targets: ["satellite"],
    title: "Command failed or timed out",
    meaning: "A window was refused, was not answered, or was not carried out.",
    steps: [
      "Read the reason in the command history.",
      "If it was not answered, resend it.",
      "If the payload refused it, or the interlock did, cover the satellite or move the handover.",
    ],
  },
  "handover-at-risk": {
    targets: ["loop"],
    title: "Handover at risk",
    meaning: "A handover is near, and the incoming payload has not accepted its window.",
    steps: [
      "Resend the window; unmute or release the satellite if that is the cause.",
      "If that will take too long, hold the handover, and release it once the window is accepted.",
      "If the satellite is lost, cover it.",
    ],
  },
  "adapter-silent": {
    targets: ["satellite", "station"],
    title: "Adapter silent",
    meaning: "A device has no adapter, or its adapter has stopped reporting.",
    steps: [
      "Check the adapter's process and its network.",
      "A silent payload runs the windows that it accepted and then stays off. It cannot be muted from here.",
      "Check by other means that a real transmitter, a station's uplink too, is off.",
    ],
  },
  "device-fault": {
    targets: ["satellite", "station"],
    title: "Device fault",
    meaning: "An adapter reports that something is wrong with its device, or a transmitter has tripped.",
    steps: [
      "Read the adapter's message, and check the device and its cable or daemon.",
      "After a trip, find out who or what switched it off. It stays off until you unmute it, or until the next pass.",
      "Cover a payload before its next pass. Take a gateway out of service.",
    ],
  },
  "station-off-target": {
    targets: ["station"],
    title: "Station off target",
    meaning: "A loop's satellite is in view, and outside the station's beam.",
    steps: [
      "After a cover or a moved handover, wait for the antenna to slew. A fixed beam cannot follow.",
      "Otherwise check the mount.",
      "If it is a gateway, take it out of service until it is mended.",
    ],
  },
  "link-down": {
    targets: ["link"],
    title: "Inter-loop link down",
    meaning: "The link between two loops carries nothing.",
    steps: [
      "Check that its services have found another route.",
      "If it comes and goes, take it out of service until it is steady.",
    ],
  },
  "service-unreachable": {
    targets: ["service"],
    title: "Service unreachable",
    meaning: "No route joins the two ends of a service.",
    steps: [
      "Read the reason, which names the end or the join that is missing.",
      "Deal with the alarms of the loops and stations on its way.",
      "Put back any gateway or link that is out of service and healthy.",
    ],
  },
  "propagation-failed": {
    targets: ["satellite"],
    title: "Propagation failed",
    meaning:
      "A satellite's elements or ephemeris give no position at this time. It holds no loop and gets no window.",
    steps: ["Restart with fresh elements or a newer ephemeris, or leave the satellite out of the config."],
  },
  "ephemeris-ending": {
    targets: ["satellite"],
    title: "Ephemeris ending",
    meaning:
      "A satellite's ephemeris will soon end, or have a gap. It is never extrapolated, so the satellite will hold no loop.",
    steps: [
      "Check the loop's card or the timeline for the dark time that follows.",
      "Add a newer file to the config's ephemeris, and restart. That begins a new run: give --live or --start, and order any covers again.",
    ],
  },
  "lockstep-stuck": {
    targets: ["satellite", "station"],
    title: "Lockstep stuck",
    meaning: "A lockstep adapter is missing, or has not finished its tick in time. Time stands still.",
    steps: ["Check the named adapter and its bench.", "Time goes on by itself once it answers."],
  },
  "journal-failed": {
    targets: [],
    title: "Journal failed",
    meaning: "Events cannot be stored. Switching goes on, and they are kept in memory meanwhile.",
    steps: [
      "Free disk space. Storing resumes by itself.",
      "If the folder could not be opened at all, mend it and restart.",
    ],
  },
  "elements-old": {
    targets: [],
    title: "Elements old",
    meaning: "A satellite is flown farther from the epoch of its elements than the config allows.",
    steps: [
      "Treat positions, pointing and handover times as uncertain.",
      "Fetch elements of the present time, set the config's epoch near theirs, and restart.",
      "If the elements are made up, or known to hold for longer, raise staleAfterDays and restart.",
    ],
  },
} satisfies Record<string, AlarmDefinition>;

export type AlarmKind = keyof typeof ALARM_KINDS;
