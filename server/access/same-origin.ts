import type { IncomingMessage } from "node:http";

export function isLoopback(host: string): boolean {
  return /^(localhost|.+\.localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}

/**
 * Why a request must be refused, if it comes from a web page elsewhere. Such a page can reach a loopback
 * port directly, which its Origin gives away, or under its own name rebound to 127.0.0.1, which its Host does.
 */
export function crossSiteRefusal({ headers }: IncomingMessage, listensOn: string): string | undefined {
  const own = `http://${headers.host}`;
  if (isLoopback(listensOn) && !(URL.canParse(own) && isLoopback(new URL(own).hostname))) {
    return "This server answers only under a loopback name, such as 127.0.0.1 or localhost.";
  }
  const { origin } = headers;
  if (
    origin !== undefined &&
    !(URL.canParse(origin) && new URL(origin).host === headers.host?.toLowerCase())
  ) {
    return "This server does not answer pages from another origin.";
  }
  return undefined;
}
