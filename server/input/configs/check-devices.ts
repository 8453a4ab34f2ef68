import { InputError } from "../../../shared/errors/input-error.ts";
import { unknownName } from "../../../shared/errors/nearest.ts";
import { createConstellation } from "../../../shared/orbit/create-constellation.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";

/** Throws an InputError if a scene lacks one of the devices that a flag names. */
export function checkDevices(
  { orbits, stations }: Scene,
  flag: string,
  devices: readonly string[] | undefined,
): void {
  if (!devices) return;
  const names = [...createConstellation(orbits).satellites, ...stations.map(({ name }) => name)];
  const unknown = devices.find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new InputError(`${flag}: ${unknownName("satellite or station", unknown, names)}`);
}
