import { type Constellation, holderOf } from "./constellation.ts";
import { type Look, lookAt, type Observer } from "./look.ts";

/** Where a loop's holder is in an observer's sky. All but `loop` is null while nobody holds it. */
export type LoopLook = { readonly loop: string } & (
  | ({ readonly satellite: string } & Look)
  | Record<"satellite" | keyof Look, null>
);

const NOBODY = { satellite: null, azimuthDeg: null, elevationDeg: null, rangeKm: null, rangeRateKmS: null };

/** Every loop, also below the horizon. */
export function loopLooksAt(constellation: Constellation, observer: Observer, timeMs: number): LoopLook[] {
  return constellation.loops.map(({ id: loop }) => {
    const satellite = holderOf(constellation, loop, timeMs);
    const state = satellite && constellation.stateOf(satellite, timeMs);
    return state ? { loop, satellite, ...lookAt(observer, state) } : { loop, ...NOBODY };
  });
}
