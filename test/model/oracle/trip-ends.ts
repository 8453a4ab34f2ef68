import type { Scene } from "../../../shared/protocol/scene.ts";
import type { ModelDevice } from "../bench/model-device.ts";
import { constellationOf, isWithin, LOOPS, MARGIN_MS, passOf, STATION } from "../scenes.ts";
import { LATE_REPORT_MS, LONGEST_STRETCH_MS } from "./allowances.ts";
import type { Hold, HoldLedger } from "./hold-ledger.ts";
import type { WatchedRun } from "./watched-run.ts";

interface ClockReading {
  readonly scene: Scene | undefined;
  readonly era: string | undefined;
  readonly timeMs: number;
}

/** Ends a device's trips once its own time, or the server's, has run into another pass. */
export class TripEnds {
  readonly #device: ModelDevice;
  readonly #ledger: HoldLedger;
  #before: ClockReading[] = [];
  /** A trip is taken to end a little before its pass. Until this time, a jump may still have carried it along. */
  #endingUntilMs = -Infinity;

  constructor(device: ModelDevice, ledger: HoldLedger) {
    this.#device = device;
    this.#ledger = ledger;
  }

  /** True if a trip has ended since the last call. */
  follow(live: WatchedRun | undefined) {
    const { id, orders, connected } = this.#device;
    const before = this.#before;
    const readings = [{ scene: orders.scene, era: orders.anchor?.era, timeMs: orders.timeMs }];
    if (live) readings.push({ scene: live.scene, era: live.era, timeMs: live.timeMs });
    this.#before = readings;
    if (before[1] && before[1].era !== live?.era) {
      if (before[1].timeMs < this.#endingUntilMs) this.#ledger.doubted.add(id);
      this.#endingUntilMs = -Infinity;
    }
    const trips = this.#ledger.of(id).filter(({ cause }) => cause === "trip");
    // A server that hears of a trip only after its pass cannot know which pass that was.
    for (const trip of trips.filter(({ knownToServer }) => !knownToServer)) {
      const pass = live && passOf(live.scene, id, live.timeMs);
      if (!pass || (pass.entryMs === trip.passMs && isWithin(pass, live.timeMs, MARGIN_MS))) continue;
      trip.passMs = undefined;
      this.#ledger.doubted.add(id);
    }
    const ended = trips.filter((trip) => readings.some((now, index) => this.#ends(trip, before[index], now)));
    if (ended.length === 0) return false;
    this.#endingUntilMs = (live?.timeMs ?? -Infinity) + MARGIN_MS;
    this.#ledger.end((hold) => ended.includes(hold));
    // A report of the trip that is still on its way counts as a new one.
    const recent = ended.some(({ bindsFromMs = 0 }) => performance.now() - bindsFromMs < LATE_REPORT_MS);
    if (!connected || recent) this.#ledger.doubted.add(id);
    return true;
  }

  #ends(trip: Hold, from: ClockReading | undefined, { scene, era, timeMs }: ClockReading) {
    const { id } = this.#device;
    if (!from || from.era !== era) {
      if (timeMs >= (trip.passMs ?? -Infinity) - MARGIN_MS) return false;
      // Time has been set back to before the pass of the trip, which may now count as the next one.
      trip.passMs = undefined;
      this.#ledger.doubted.add(id);
      return false;
    }
    if (!scene || timeMs <= from.timeMs) return false;
    const aheadMs = this.#ledger.stretched ? LONGEST_STRETCH_MS : MARGIN_MS;
    return (id === STATION ? ["L1"] : LOOPS)
      .flatMap((loop) => constellationOf(scene).passesOf(loop, from.timeMs - MARGIN_MS, timeMs + aheadMs))
      .filter(({ satellite, entryMs }) => (id === STATION || satellite === id) && entryMs !== trip.passMs)
      .some(({ entryMs }) => from.timeMs < entryMs + MARGIN_MS && entryMs - aheadMs <= timeMs);
  }
}
