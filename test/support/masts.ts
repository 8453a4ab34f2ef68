import { sceneFrom } from "../../server/input/configs/load-config.ts";
import { loopLooksAt, observerAt } from "../../shared/orbit/look.ts";
import { createConstellation } from "../../shared/orbit/orbits.ts";
import { HOUR_MS } from "../../shared/time/units.ts";
import { EPOCH_MS } from "./headless.ts";

const DESIGN = { n: 2, loopHours: 8 };
const SITE = { latDeg: 50, lonDeg: 60, altM: 0 };
const constellation = createConstellation(sceneFrom({ constellation: DESIGN }).orbits);

/** Where the holder of L1 is in the sky of the station Roof. */
export const lookOfL1 = (timeMs: number) => loopLooksAt(constellation, observerAt(SITE), timeMs)[0];

/** An instant at which L1 is behind the mast of `MAST`. */
export const HIDDEN_MS = EPOCH_MS + 1.03 * HOUR_MS;

const { azimuthDeg } = lookOfL1(HIDDEN_MS);
/** A mast that is 0.1° wide, and far narrower than the step between a survey's samples. */
export const MAST = { fromDeg: azimuthDeg - 0.05, toDeg: azimuthDeg + 0.05 };

/** Two stations in one place. Roof has the mast and a ridge that hides all the sky away from L1, and Field has neither. */
export function mastConfig(roof: object = {}, others: object = {}) {
  const turned = (byDeg: number) => (azimuthDeg + byDeg + 360) % 360;
  const horizon = [
    [turned(-40), 89],
    [turned(-40), 0],
    [MAST.fromDeg, 0],
    [MAST.fromDeg, 89],
    [MAST.toDeg, 89],
    [MAST.toDeg, 0],
    [turned(40), 0],
    [turned(40), 89],
  ];
  return {
    constellation: DESIGN,
    stations: [
      { name: "Roof", ...SITE, horizon, ...roof },
      { name: "Field", ...SITE },
    ],
    services: [{ name: "local", from: "Roof", to: "Field" }],
    ...others,
  };
}
