import type { DeviceSocket } from "../hardware/device-socket.ts";
import { IncapableError } from "../hardware/incapable-error.ts";
import { askExtended, INVALID_PARAMETER, ifSupported, numberIn, textIn, withHintIfSilent } from "./hamlib.ts";
import type { RotctldSetup } from "./rotctld-frame.ts";

const NOT_HAMLIB =
  "Use Hamlib's rotctld with the controller's own model, or in front of this server with -m 2";
const LONGEST_SPAN_DEG = 3600;

/** Hamlib keeps angles in single precision, so later digits are noise. */
const rounded = (deg: number): number => Number(deg.toFixed(3));
/** These back ends add 360° to a negative azimuth, although they declare a limit of −180°. */
const isGs232 = (model: number): boolean => Math.floor(model / 100) === 6;

async function readState(socket: DeviceSocket): Promise<string[]> {
  const hint = `Either it hangs, or it lacks the extended form (+). ${NOT_HAMLIB}`;
  const state = await ifSupported(
    withHintIfSilent(askExtended(socket, "\\dump_state"), hint),
    INVALID_PARAMETER,
  );
  if (state && textIn(state, "Minimum Azimuth")) return state;
  throw new IncapableError(`it does not give the mount's limits for +\\dump_state. ${NOT_HAMLIB}`);
}

/**
 * `\dump_state` gives each limit plus the offset of `-o` or `-O`, and nothing gives the offset itself. So a limit is
 * set to what it reads as, which moves its reading by the offset. Without an offset, that changes nothing.
 */
async function measureOffset(
  socket: DeviceSocket,
  key: string,
  name: string,
  shownDeg: number,
): Promise<number> {
  const setLimit = (deg: number): Promise<string[]> => askExtended(socket, `\\set_conf ${key} ${deg}`);
  // Hamlib 3 takes no name here, and has no offsets either.
  if (!(await ifSupported(setLimit(shownDeg), INVALID_PARAMETER))) return 0;
  const offsetDeg = rounded(numberIn(await readState(socket), name) - shownDeg);
  if (offsetDeg !== 0) await setLimit(rounded(shownDeg - offsetDeg));
  return offsetDeg;
}

async function readAxis(
  socket: DeviceSocket,
  state: readonly string[],
  axis: string,
  key: string,
): Promise<{ lowDeg: number; highDeg: number; offsetDeg: number }> {
  const [lowDeg, highDeg] = [numberIn(state, `Minimum ${axis}`), numberIn(state, `Maximum ${axis}`)];
  if (highDeg < lowDeg || highDeg - lowDeg > LONGEST_SPAN_DEG) {
    throw new IncapableError(
      "its limits make no sense. Set them with rotctld -C min_az=…,max_az=…,min_el=…,max_el=…",
    );
  }
  const offsetDeg = await measureOffset(socket, key, `Minimum ${axis}`, lowDeg);
  return { lowDeg: rounded(lowDeg - offsetDeg), highDeg: rounded(highDeg - offsetDeg), offsetDeg };
}

/** Finds out how far a mount can really turn, without moving it. */
export async function readSetup(socket: DeviceSocket): Promise<RotctldSetup> {
  const state = await readState(socket);
  const type = textIn((await ifSupported(askExtended(socket, "\\dump_caps"))) ?? [], "Rot type");
  const azimuth = await readAxis(socket, state, "Azimuth", "min_az");
  const elevation = await readAxis(socket, state, "Elevation", "min_el");
  if (type === "Elevation" || azimuth.lowDeg === azimuth.highDeg) {
    throw new IncapableError(
      "the mount does not turn in azimuth, so it cannot follow a satellite. Check rotctld's -m, min_az and max_az",
    );
  }
  // A travel of one turn that begins below 0° describes a controller whose stop is not at north, and is right.
  const stopsAtZero = isGs232(Number(textIn(state, "Rotor Model"))) && azimuth.highDeg - azimuth.lowDeg > 360;
  return {
    travel: {
      minAzimuthDeg: stopsAtZero ? Math.max(azimuth.lowDeg, 0) : azimuth.lowDeg,
      maxAzimuthDeg: azimuth.highDeg,
      minElevationDeg: elevation.lowDeg,
      maxElevationDeg: type === "Azimuth" ? elevation.lowDeg : elevation.highDeg,
    },
    offset: { azimuthDeg: azimuth.offsetDeg, elevationDeg: elevation.offsetDeg },
    southZero: textIn(state, "South Zero") === "1",
  };
}
