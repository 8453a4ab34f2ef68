import { InputError, messageOf } from "../../../shared/errors/input-error.ts";
import type { ChannelMessage } from "../../../shared/protocol/channel.ts";
import { channelLines } from "../../reports/exports/channel-lines.ts";
import { clientToken, TOKEN_FILE_HELP } from "../flags/client-token.ts";
import type { CliCommand } from "../flags/common-flags.ts";
import { EXIT_NEGATIVE } from "../terminal/exit-codes.ts";

interface Flags {
  server: string;
  station: string;
  loop?: string;
  hz: number;
  count?: number;
  tokenFile?: string;
  json?: boolean;
}

const HANDSHAKE_TIMEOUT_MS = 10_000;

async function channel({
  server,
  station,
  loop,
  hz,
  count = Infinity,
  tokenFile,
  json,
}: Flags): Promise<void> {
  const [{ WebSocket }, { certificateAdvice, socketUrl }] = await Promise.all([
    import("ws"),
    import("../../../client/adapters/session/server-address.ts"),
  ]);
  const url = socketUrl(server, "/v1/channel");
  url.search = `${new URLSearchParams({ station, hz: `${hz}`, ...(loop === undefined ? {} : { loop }) })}`;
  const token = await clientToken(tokenFile);
  const headers = token ? { authorization: `Bearer ${token}` } : {};
  const socket = new WebSocket(url, { headers, handshakeTimeout: HANDSHAKE_TIMEOUT_MS });
  let samples = 0;
  let opened = false;

  const outcome = await new Promise<"done" | "lost" | InputError>((resolve) => {
    function show(text: string): void {
      const message: ChannelMessage = JSON.parse(text);
      if (message.type === "error") throw new InputError(message.message);
      const output = json ? `${text}\n` : channelLines(message).join("");
      // While stdout is not read, neither is the socket, and the server leaves samples out.
      if (!process.stdout.write(output, (error) => (error ? resolve("done") : socket.resume())))
        socket.pause();
      if (message.type === "sample" && ++samples >= count) resolve("done");
    }
    socket.on("open", () => {
      opened = true;
    });
    socket.on("message", (data) => {
      try {
        if (samples < count) show(String(data));
      } catch (error) {
        resolve(error instanceof InputError ? error : new InputError(`${url.origin}: ${messageOf(error)}`));
      }
    });
    socket.on("unexpected-response", (_request, { statusCode }) => {
      const advice =
        statusCode === 401 || statusCode === 403 ? "Check the token." : "Is it a running Loopkeeper?";
      resolve(new InputError(`${url.origin} answered HTTP ${statusCode}. ${advice}`));
    });
    socket.on("error", (error) => {
      const cause = certificateAdvice(error) ?? `no connection (${error.message}). Is the server running?`;
      resolve(opened ? "lost" : new InputError(`${url.origin}: ${cause}`));
    });
    socket.on("close", () => resolve("lost"));
  });
  socket.terminate();
  if (outcome instanceof InputError) throw outcome;
  if (outcome === "done") return;
  console.error(`${url.origin} closed the feed.`);
  process.exitCode = EXIT_NEGATIVE;
}

export function register(program: CliCommand): void {
  program
    .command("channel")
    .description("print a station's delay, Doppler and losses from a running server")
    .requiredOption("--server <URL>", "the address that serve prints")
    .requiredOption("--station <NAME>", "the station")
    .option("--loop <LOOP>", "only this loop, in view or not (default: all in view)")
    .number("--hz <N>", "samples per second", { min: 0.01, max: 100 }, 1)
    .number("--count <N>", "stop after this many samples", { min: 1, max: 1e12, whole: true })
    .option("--token-file <FILE>", TOKEN_FILE_HELP)
    .option("--json", "print each message as one line of JSON")
    .action(channel);
}
