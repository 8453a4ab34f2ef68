import { Argument, type Command } from "commander";
import type { DeviceKind } from "../../../shared/protocol/vocabulary.ts";
import { interrupted } from "../interrupted.ts";

interface Flags {
  server: string;
  id: string;
}

async function runAdapter(kind: DeviceKind, { server, id }: Flags): Promise<void> {
  const [{ connect }, { simulatedRole }] = await Promise.all([
    import("../../../client/adapters/session/connect.ts"),
    import("../built-in-adapters.ts"),
  ]);
  const adapter = connect(simulatedRole(kind), { server, id: id.trim().normalize(), log: console.log });
  await Promise.race([interrupted(), adapter.done]);
  await adapter.stop();
}

export function register(program: Command): void {
  program
    .command("adapter")
    .description("run one payload or earth station as its own process, in place of the built-in one")
    .addArgument(new Argument("<KIND>", "what the device is").choices(["payload", "earth-station"]))
    .requiredOption("--server <URL>", "the address that serve prints")
    .requiredOption("--id <NAME>", "the satellite's id or the station's name")
    .action(runAdapter);
}
