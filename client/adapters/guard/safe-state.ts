import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";
import { DRIVERS } from "../drivers/drivers.ts";
import type { SharedValues } from "../drivers/shared-flags.ts";
import { DeviceSocket } from "../hardware/device-socket.ts";
import type { RadioProtocol } from "../hardware/radio-protocol.ts";
import type { GuardedDevice } from "./guard-messages.ts";

export interface SafeState {
  readonly name: "off" | "stopped";
  /** To be said along with a success, if that may mean only that the command was taken. */
  readonly doubt: string;
  /** Tries once, on a connection of its own, and rejects unless the device confirms. */
  reach(signal: AbortSignal): Promise<void>;
}

type Connect = () => Promise<DeviceSocket>;

async function switchOff(protocol: RadioProtocol, connect: Connect): Promise<void> {
  let socket = await connect();
  // The handshake learns how to word the command. If it fails, the usual wording is still worth sending.
  await protocol.handshake(socket).catch(() => {});
  if (!socket.alive) socket = await connect();
  await protocol.writeOutput(socket, false);
  if (await protocol.readOutput(socket)) throw new Error("it does not go off");
}

/** How to switch a radio off or stop a mount, without anything that the adapter has learnt of it. */
export function safeStateOf(device: GuardedDevice, kind: DeviceKind, values: SharedValues): SafeState {
  const driver = DRIVERS.find(({ name }) => name === device.driver);
  const [radio, mount] = [driver?.radio?.(values, kind), driver?.mount?.(values)];
  if (!radio && !mount) throw new Error(`There is no driver ${device.driver}.`);
  return {
    name: radio ? "off" : "stopped",
    doubt: radio?.allowCommanded ? ", unless it is a radio that cannot be read back. Check it" : "",
    async reach(signal): Promise<void> {
      let socket: DeviceSocket | undefined;
      const close = (): void => socket?.close();
      const connect: Connect = async () => {
        signal.throwIfAborted();
        socket = new DeviceSocket({ ...device.address, timeoutMs: values.timeoutMs });
        await socket.opened();
        return socket;
      };
      signal.addEventListener("abort", close);
      try {
        if (radio) await switchOff(radio.protocol, connect);
        if (mount) await mount.protocol.stop(await connect());
      } finally {
        signal.removeEventListener("abort", close);
        close();
      }
    },
  };
}
