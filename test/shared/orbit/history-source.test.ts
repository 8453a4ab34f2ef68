import fc from "fast-check";
import { expect, it } from "vitest";
import { loadConfig } from "../../../server/input/configs/load-config.ts";
import { elementAges } from "../../../shared/orbit/element-age.ts";
import { excerptAt } from "../../../shared/orbit/excerpt.ts";
import { createConstellation, orbitSourceOf } from "../../../shared/orbit/orbits.ts";
import { Sgp4Orbit } from "../../../shared/orbit/sgp4-orbit.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../shared/time/units.ts";
import { EPOCH_MS } from "../../support/designs.ts";

const tundra = loadConfig("tundra").orbits;

/** A set for a later epoch, by which the satellite is `lateMs` behind on its orbit. */
function renewed(set, epochMs, lateMs = 0) {
  const turns = ((epochMs - set.epochMs - lateMs) / DAY_MS) * set.meanMotionRevDay;
  return { ...set, epochMs, meanAnomalyDeg: (set.meanAnomalyDeg + 360 * turns) % 360 };
}

function historyOf(laterSets) {
  const satellites = tundra.satellites.map((set) => ({
    id: set.id,
    meanMotionRevDay: set.meanMotionRevDay,
    sets: [set, ...laterSets(set)],
  }));
  return { ...tundra, kind: "history", satellites };
}

const daily = historyOf((set) =>
  Array.from({ length: 40 }, (_, day) =>
    renewed(set, EPOCH_MS + (day + 1) * DAY_MS + 0.5, MINUTE_MS * (day % 3)),
  ),
);

it("flies each set from its epoch to the next, and the first also before", () => {
  const [{ id, sets }] = daily.satellites;
  const constellation = createConstellation(daily);
  for (const [timeMs, index] of [
    [EPOCH_MS - DAY_MS, 0],
    [EPOCH_MS + 2 * DAY_MS, 1],
    [EPOCH_MS + 2 * DAY_MS + 1, 2],
    [EPOCH_MS + 99 * DAY_MS, 40],
  ]) {
    expect(constellation.stateOf(id, timeMs)).toEqual(new Sgp4Orbit(sets[index]).stateAt(timeMs));
    expect(elementAges(daily, timeMs)[0].epochMs).toBe(sets[index].epochMs);
  }
});

it("neither doubles nor drops a handover, however a change of set near it moves the partners", () => {
  const [fromMs, toMs] = [EPOCH_MS + 6 * HOUR_MS, EPOCH_MS + 2 * DAY_MS];
  const plain = createConstellation(tundra).passesOf("L1", fromMs, toMs);
  const anyChange = fc.record({
    afterMs: fc.integer({ min: -HOUR_MS, max: HOUR_MS }),
    lateMs: fc.integer({ min: -HOUR_MS, max: HOUR_MS }),
  });
  const anyChanges = fc.uniqueArray(anyChange, { maxLength: 3, selector: ({ afterMs }) => afterMs });
  fc.assert(
    fc.property(fc.tuple(anyChanges, anyChanges, anyChanges), (changes) => {
      const history = historyOf((set) =>
        changes[tundra.satellites.indexOf(set)]
          .toSorted((a, b) => a.afterMs - b.afterMs)
          .map(({ afterMs, lateMs }) => renewed(set, plain[2].entryMs + afterMs, lateMs)),
      );
      const passes = createConstellation(history).passesOf("L1", fromMs, toMs);
      expect(passes.map(({ satellite }) => satellite)).toEqual(plain.map(({ satellite }) => satellite));
      expect(passes.slice(1).map(({ entryMs }) => entryMs)).toEqual(
        passes.slice(0, -1).map(({ exitMs }) => exitMs),
      );
      const afresh = createConstellation(history);
      expect(passes.flatMap(({ exitMs }) => afresh.passesOf("L1", exitMs - 1, exitMs - 1))).toEqual(passes);
    }),
    { numRuns: 100 },
  );
});

it("gives a client a few days of sets, which fly exactly as the whole, and no state beyond them", () => {
  const whole = createConstellation(daily);
  const timeMs = EPOCH_MS + 20.3 * DAY_MS;
  const excerpt = excerptAt(whole, timeMs);
  const cut = orbitSourceOf(daily).cut(excerpt);
  const part = createConstellation(cut);
  expect(cut.satellites[0].sets.length).toBeLessThan(8);
  expect([part.loops, part.dwellS]).toEqual([whole.loops, whole.dwellS]);
  expect(part.statesAt(timeMs)).toEqual(whole.statesAt(timeMs));
  expect(part.passesOf("L1", timeMs, timeMs + 2 * DAY_MS)).toEqual(
    whole.passesOf("L1", timeMs, timeMs + 2 * DAY_MS),
  );
  expect([excerpt.fromMs - 1, excerpt.toMs + 1].map((atMs) => part.stateOf("TUNDRA-1", atMs))).toEqual([
    undefined,
    undefined,
  ]);
});
