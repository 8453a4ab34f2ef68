import { expect, it } from "vitest";
import { DeviceSocket } from "../../../../client/adapters/hardware/device-socket.ts";
import { standIn } from "../../../support/stand-in.ts";

it("gives up the connection in place of a command that is vetoed", async () => {
  const device = await standIn(() => "done");
  let cause: string | undefined;
  const socket = new DeviceSocket({ ...device.endpoint, timeoutMs: 30_000, veto: () => cause });
  await socket.ask("FREQ?");
  cause = "its adapter was frozen";
  await expect(socket.ask("OUTP ON")).rejects.toThrow(cause);
  expect([socket.alive, device.commands]).toEqual([false, ["FREQ?"]]);
});
