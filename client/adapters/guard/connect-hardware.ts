import { InputError } from "../../../shared/errors/input-error.ts";
import type { Driver } from "../drivers/driver.ts";
import type { SharedValues } from "../drivers/shared-flags.ts";
import type { Address } from "../hardware/device-socket.ts";
import { type ConnectOptions, connect, type RunningAdapter } from "../session/connect.ts";
import type { DeviceController } from "../session/controller.ts";
import { UnsafeError } from "../session/device.ts";
import type { FreezeDetector } from "../session/freeze-detector.ts";
import { refuseIfTaken } from "../session/rival-adapter.ts";
import { GuardProcess } from "./guard-process.ts";
import { lockNamesOf } from "./lock-names.ts";
import { takeDevices } from "./take-devices.ts";

export interface HardwareConnectOptions extends ConnectOptions {
  readonly log: (line: string) => void;
  readonly freezes: FreezeDetector;
  readonly chosen: readonly { driver: Driver; address: Address }[];
  readonly values: SharedValues;
}

function noGuard(cause: string): InputError {
  return new InputError(`No guard can be started: ${cause}. Mend that, or run without one by --no-guard.`);
}

/** As `connect`, but nothing reaches the hardware until it is this adapter's alone and a guard is watching. */
export async function connectHardware(
  controller: DeviceController,
  { chosen, values, ...options }: HardwareConnectOptions,
): Promise<RunningAdapter> {
  const { kind } = controller;
  const { id, freezes, log } = options;
  await refuseIfTaken(kind, options);
  const devices = await Promise.all(
    chosen.map(async ({ driver, address }) => ({
      driver: driver.name,
      address,
      lockNames: await lockNamesOf(address),
    })),
  );
  const taken = await takeDevices(devices, `${kind} ${id}`, log);
  const setup = { adapterPid: process.pid, kind, devices, values };
  const guard = values.guard ? new GuardProcess(setup, freezes, log) : undefined;
  let failure = guard && (await Promise.race([guard.ready, guard.failed]));
  if (failure) {
    taken.release();
    throw noGuard(failure);
  }
  taken.takeCharge();
  const adapter = connect(controller, options);
  void guard?.failed.then((cause) => {
    failure = cause;
    adapter.stop().catch(() => {});
  });

  async function finish(): Promise<void> {
    try {
      await adapter.done.finally(taken.release);
    } catch (error) {
      if (error instanceof UnsafeError) guard?.leave();
      throw error;
    } finally {
      await guard?.dismiss();
    }
    if (failure) throw noGuard(failure);
  }
  const done = finish();
  return {
    done,
    stop: () =>
      adapter.stop().then(
        () => done,
        () => done,
      ),
  };
}
