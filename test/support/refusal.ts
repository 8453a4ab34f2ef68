import { expect } from "vitest";
import { EXIT_BAD_INPUT } from "../../server/cli/terminal/exit-codes.ts";
import { startLoopkeeper } from "./serve.ts";
import { standIn } from "./stand-in.ts";

/** What `loopkeeper adapter` prints as it refuses its device. It must do so before it tries to join a server. */
export async function refusalOfDevice(kind: string, ...flags: string[]): Promise<string> {
  const server = await standIn(() => "not a server");
  const adapter = startLoopkeeper([
    "adapter",
    kind,
    "--server",
    `http://${server.address}`,
    "--id",
    "S3",
    ...flags,
  ]);
  const ending = await adapter.printed(/No connection to/).then(() => "it went on", adapter.exited);
  expect(ending, adapter.output()).toBe(EXIT_BAD_INPUT);
  return adapter.output();
}
