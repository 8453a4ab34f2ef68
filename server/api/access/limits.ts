/** The largest HTTP body or WebSocket message that the server reads. */
export const MAX_MESSAGE_BYTES = 256 * 1024;
/** Of all kinds together. */
export const MAX_CONNECTIONS = 2000;
/** Dashboards and streams together. The rest of the connections stay free for adapters and requests. */
export const MAX_VIEWERS = 1500;
/** A channel feed costs up to a hundred samples a second. */
export const MAX_CHANNEL_FEEDS = 64;
/** With more than this unsent, a client has stopped reading. It is cut off, and a viewer can resume. */
export const MAX_UNSENT_BYTES = 4 * 1024 * 1024;
/** A viewer that does not answer a ping within this has stopped reading too, however little it is sent. */
export const PING_MS = 25_000;
/** For each connection. */
export const MAX_WAITING_REQUESTS = 100;
/** HTTP requests that one connection has sent ahead of their answers. */
export const MAX_PIPELINED = 4;

export interface RateLimit {
  readonly perS: number;
  readonly burst: number;
}

/** For each connection. */
export const VIEWER_MESSAGES: RateLimit = { perS: 30, burst: 100 };
/** For each Socket.IO connection, of any kind of packet. Beyond this it is cut off rather than answered. */
export const DASHBOARD_PACKETS: RateLimit = { perS: 100, burst: 500 };
/** For each connection. A stepped adapter answers several messages in each tick. */
export const ADAPTER_MESSAGES: RateLimit = { perS: 5000, burst: 10_000 };
/** For each address. Requests and new WebSockets both count. */
export const HTTP_REQUESTS: RateLimit = { perS: 500, burst: 3000 };
