import { isoTime } from "../../../shared/time/units.ts";
import type { LiveRun } from "../../runs/live/live-run.ts";
import type { Stopped } from "../../runs/run-host.ts";
import { EXIT_NEGATIVE } from "./exit-codes.ts";

interface Serving {
  readonly run: LiveRun;
  readonly url: string;
  readonly startMs: number;
  readonly resumed: boolean;
  readonly folder: string | undefined;
  readonly redisUrl: string | undefined;
}

function clockLine(
  { run, startMs }: Serving,
  { live, rate, paused }: { live?: boolean; rate: number; paused?: boolean },
): string {
  const names = run.simulation.hub.lockstep.map(({ link }) => link.id).join(", ");
  const lockstep = names && `, in lockstep with ${names}: time waits for their adapters`;
  return live
    ? "Locked to UTC"
    : `From ${isoTime(startMs)} at ${rate}×${paused ? ", paused" : ""}${lockstep}`;
}

/** What `serve` prints once it is up. */
export function bannerOf(serving: Serving, flags: Parameters<typeof clockLine>[1]): string {
  const { run, url, resumed, folder, redisUrl } = serving;
  const { id, origin, scenario, branchedFrom } = run.journal.record;
  const { scene, constellation, hub, operator } = run.simulation;
  const what =
    id === origin ? "its run" : `the ${branchedFrom ? "branch" : "scenario"} that it was serving last`;
  const awaited = hub.links.filter(({ claimed, adapter }) => claimed && !adapter).map((link) => link.id);
  const { muted, trips = [] } = operator.rules;
  return [
    `Loopkeeper is serving ${scenario?.name ?? scene.name} at ${url}`,
    `${constellation.satellites.length} satellites, ${constellation.loops.length} loops, ${scene.stations.length} stations`,
    clockLine(serving, flags),
    folder && `Journal: ${folder}${resumed ? `, going on with ${what}` : ""}`,
    awaited.length > 0 &&
      `Waiting for the outside adapters of ${awaited.join(", ")}. --simulate gives a device back to the simulation.`,
    muted.length > 0 && `Muted: ${muted.join(", ")}`,
    trips.length > 0 && `Tripped: ${trips.map(({ device }) => device).join(", ")}`,
    redisUrl && `For relays: ${redisUrl}`,
    "Ctrl-C mutes every payload and stops.",
  ]
    .filter(Boolean)
    .join("\n  ");
}

/** Says whether every transmitter is known to be off, and whether all is stored. */
export function printStopped({ run, unconfirmed, unreached }: Stopped): void {
  const problems = [
    unconfirmed.length > 0 && `Not confirmed off: ${unconfirmed.join(", ")}. Check the hardware.`,
    run?.unstored &&
      "The journal could not be written, and lacks the end of this run. A restart will not have its last mutes and other actions.",
  ].filter(Boolean);
  if (problems.length > 0) {
    console.error(`Stopped. ${problems.join("\n")}`);
    process.exitCode = EXIT_NEGATIVE;
  } else {
    const uplinks = run?.simulation.hub.links.filter(
      ({ kind, transmits }) => kind !== "payload" && transmits,
    );
    if (uplinks?.length) console.log(`Uplinks confirmed off: ${uplinks.map(({ id }) => id).join(", ")}.`);
    console.log(
      run ? `Every payload ${unreached ? "that has an adapter " : ""}is muted. Stopped.` : "Stopped.",
    );
  }
}
