/** The largest HTTP body or WebSocket message that the server reads. */
export const MAX_MESSAGE_BYTES = 256 * 1024;
