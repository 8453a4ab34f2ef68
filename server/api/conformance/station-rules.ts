import { setTimeout as sleep } from "node:timers/promises";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import type { Track } from "../../../shared/protocol/adapter.ts";
import { HOUR_MS } from "../../../shared/time/units.ts";
import { type MockServer, type Received, Violation } from "./mock-server.ts";
import type { ConformanceRule } from "./rule.ts";

function sendTracks(mock: MockServer, generation: number, loops: string[]): void {
  const constellation = createConstellation(mock.scene.orbits);
  const issuedMs = mock.now();
  const tracks = loops.map((loop): Track => {
    const passes = constellation
      .passesOf(loop, issuedMs, issuedMs + HOUR_MS)
      .map(({ satellite, entryMs, exitMs }) => ({ satellite, startMs: entryMs, endMs: exitMs }));
    return { loop, lit: true, passes };
  });
  mock.send({ type: "tracks", generation, issuedMs, tracks });
}

const follows = ({ antennas }: Received<"pointing">, loops: string[]): boolean =>
  `${antennas.map(({ loop }) => loop)}` === `${loops}`;

/** Sends the next list of tracks, and waits until the station reports on exactly these loops. */
export async function assignLoops(mock: MockServer, loops: string[]): Promise<void> {
  const { mark } = mock;
  sendTracks(mock, ++mock.generation, loops);
  const complaint = `it did not report ${loops.length > 0 ? `an antenna for ${loops} alone` : "an empty list of antennas"}`;
  await mock.first(
    "pointing",
    mark,
    complaint,
    (report) => report.anchor === mock.anchor.id && follows(report, loops),
  );
}

export const STATION_RULES: readonly ConformanceRule[] = [
  {
    name: "tracks",
    demand: "reports on exactly the loops of the latest list",
    async check(mock): Promise<void> {
      for (const loops of [["L1"], ["L2"], []]) await assignLoops(mock, loops);
    },
  },
  {
    name: "generations",
    demand: "ignores an older list",
    async check(mock): Promise<void> {
      mock.generation += 2;
      await assignLoops(mock, ["L1"]);
      sendTracks(mock, mock.generation - 1, ["L2"]);
      await sleep(mock.beatMs);
      const report = await mock.first("pointing", mock.mark, "it stopped reporting");
      if (!follows(report, ["L1"]))
        throw new Violation("it obeyed a list that was older than the one it held");
    },
  },
  {
    name: "jump",
    demand: "drops its tracks when the era changes",
    async check(mock): Promise<void> {
      await assignLoops(mock, ["L1"]);
      mock.jump();
      await mock.first("pointing", mock.mark, "it kept a track from before the jump", (report) =>
        follows(report, []),
      );
    },
  },
  {
    name: "reconnect",
    demand: "comes back, and counts generations afresh",
    async check(mock): Promise<void> {
      mock.generation += 100;
      await assignLoops(mock, ["L1"]);
      mock.cut();
      await mock.reconnected();
      await assignLoops(mock, ["L2"]);
    },
  },
];
