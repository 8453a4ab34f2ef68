import { onTestFinished } from "vitest";
import type { Driver } from "../../client/adapters/drivers/driver.ts";
import type { DeviceAddress } from "../../client/adapters/hardware/device-socket.ts";
import { Radio } from "../../client/adapters/hardware/radio.ts";

/**
 * A driver's radio in this process, wanted on from the start. `values` are its flags, and `wanted` can be changed.
 * With `transmit` among them it is a station's radio, which only receives if that is false.
 */
export function benchRadio(
  driver: Driver,
  endpoint: DeviceAddress,
  settings: Record<string, number>,
  values: Record<string, unknown> = {},
) {
  const options = driver.radio?.(
    { stepHz: 10, ...values },
    "transmit" in values ? "earth-station" : "payload",
  );
  if (!options) throw new Error(`${driver.name} has no radio`);
  const wanted = { keyed: values.transmit !== false, satellite: "S1", settings };
  const radio = new Radio(options.protocol, endpoint, {
    keyed: () => wanted.keyed,
    offIsTimed: () => false,
    settings: () => ({ levelDbm: options.levelDbm, ...wanted.settings }),
    satellite: () => wanted.satellite,
    switchInMs: () => Infinity,
  });
  const reported = { faults: new Set<string>(), trip: false };
  radio.start(() => {
    const { fault, tripped } = radio.status();
    if (fault) reported.faults.add(fault);
    reported.trip ||= tripped === true;
  });
  onTestFinished(() => radio.supervisor.close().catch(() => {}));
  /** Resolves after a whole cycle, which has acted on the present `wanted`. */
  function cycled() {
    radio.wake();
    return radio.supervisor.settled();
  }
  return { radio, wanted, reported, cycled };
}
