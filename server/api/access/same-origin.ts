import type { IncomingMessage } from "node:http";
import { isIPv4 } from "node:net";

export function isLoopback(address: string): boolean {
  return address === "::1" || (isIPv4(address) && address.startsWith("127."));
}

/** A browser never asks DNS for these. */
function isLoopbackName(hostname: string): boolean {
  return /^((.+\.)?localhost|\[::1\])$/.test(hostname) || isLoopback(hostname);
}

/**
 * Why a request must be refused, if it comes from a web page elsewhere. Such a page can reach a loopback
 * port directly, which its Origin gives away, or under its own name rebound to 127.0.0.1, which its Host does.
 * Such a page has no token, so with tokens any name will do, such as a reverse proxy's.
 */
export function crossSiteRefusal({ headers }: IncomingMessage, needsTokens: boolean): string | undefined {
  const own = `http://${headers.host}`;
  if (!needsTokens && !(URL.canParse(own) && isLoopbackName(new URL(own).hostname))) {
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
