import { setTimeout as sleep } from "node:timers/promises";
import { createConstellation } from "../../../shared/orbit/create-constellation.ts";
import type { Track } from "../../../shared/protocol/adapter.ts";
import { HOUR_MS } from "../../../shared/time/units.ts";
import type { Rule } from "./rule.ts";
import { Breach, type Heard, type Stage } from "./stage.ts";

function sendTracks(stage: Stage, generation: number, loops: string[]): void {
  const constellation = createConstellation(stage.scene.orbits);
  const issuedMs = stage.now();
  const tracks = loops.map((loop): Track => {
    const passes = constellation
      .passesOf(loop, issuedMs, issuedMs + HOUR_MS)
      .map(({ satellite, entryMs, exitMs }) => ({ satellite, startMs: entryMs, endMs: exitMs }));
    return { loop, lit: true, passes };
  });
  stage.send({ type: "tracks", generation, issuedMs, tracks });
}

const follows = ({ antennas }: Heard<"pointing">, loops: string[]): boolean =>
  `${antennas.map(({ loop }) => loop)}` === `${loops}`;

/** Sends the next list of tracks, and waits until the station reports on exactly these loops. */
export async function direct(stage: Stage, loops: string[]): Promise<void> {
  const { mark } = stage;
  sendTracks(stage, ++stage.generation, loops);
  const complaint = `it did not report ${loops.length > 0 ? `an antenna for ${loops} alone` : "an empty list of antennas"}`;
  await stage.first(
    "pointing",
    mark,
    complaint,
    (report) => report.anchor === stage.anchor.id && follows(report, loops),
  );
}

export const STATION_RULES: readonly Rule[] = [
  {
    name: "tracks",
    demand: "reports on exactly the loops of the latest list",
    async check(stage): Promise<void> {
      for (const loops of [["L1"], ["L2"], []]) await direct(stage, loops);
    },
  },
  {
    name: "generations",
    demand: "ignores an older list",
    async check(stage): Promise<void> {
      stage.generation += 2;
      await direct(stage, ["L1"]);
      sendTracks(stage, stage.generation - 1, ["L2"]);
      await sleep(stage.beatMs);
      const report = await stage.first("pointing", stage.mark, "it stopped reporting");
      if (!follows(report, ["L1"])) throw new Breach("it obeyed a list that was older than the one it held");
    },
  },
  {
    name: "jump",
    demand: "drops its tracks when the era changes",
    async check(stage): Promise<void> {
      await direct(stage, ["L1"]);
      stage.jump();
      await stage.first("pointing", stage.mark, "it kept a track from before the jump", (report) =>
        follows(report, []),
      );
    },
  },
  {
    name: "reconnect",
    demand: "comes back, and counts generations afresh",
    async check(stage): Promise<void> {
      stage.generation += 100;
      await direct(stage, ["L1"]);
      stage.cut();
      await stage.reconnected();
      await direct(stage, ["L2"]);
    },
  },
];
