import { InputError } from "../../../shared/errors/input-error.ts";

/** The WebSocket at `route` of the server whose address `serve` prints. */
export function socketUrl(server: string, route: string): URL {
  const url = URL.canParse(server) ? new URL(server) : undefined;
  if (!url || !/^(http|ws)s?:$/.test(url.protocol)) {
    throw new InputError(
      `${JSON.stringify(server)} is no server address. Use the one that serve prints, such as http://127.0.0.1:8080.`,
    );
  }
  url.protocol = url.protocol.replace("http", "ws");
  url.pathname = `${url.pathname.replace(/\/(v1\/\w+)?$/, "")}${route}`;
  url.hash = "";
  return url;
}

/** What to do about an error, if it is the server's certificate that was not accepted. */
export function certificateAdvice({ code = "", message }: NodeJS.ErrnoException): string | undefined {
  if (!/CERT|UNABLE_TO_VERIFY/.test(code)) return undefined;
  return `its certificate is not accepted (${message}). For a private authority, set NODE_EXTRA_CA_CERTS to its certificate's file.`;
}
