import { lookup } from "node:dns/promises";
import { networkInterfaces } from "node:os";
import type { Address } from "../hardware/device-socket.ts";

function ownAddresses(): string[] {
  try {
    return Object.values(networkInterfaces()).flatMap((each = []) => each.map(({ address }) => address));
  } catch {
    // A sandbox may forbid the question.
    return [];
  }
}

/** One daemon may listen on all of this machine's addresses, so they count as one. */
function canonicalHost(ip: string): string {
  const spelt = ip.includes(":") && URL.canParse(`http://[${ip}]`) ? new URL(`http://[${ip}]`).hostname : ip;
  const [, high, low] = spelt.match(/^\[::ffff:(\w+):(\w+)\]$/) ?? [];
  const words = [high, low].map((word) => Number.parseInt(word ?? "", 16));
  const plain = high
    ? words.flatMap((word) => [word >> 8, word & 0xff]).join(".")
    : spelt.replace(/[[\]]/g, "");
  return /^(127\..*|0\.0\.0\.0|::1?)$/.test(plain) || ownAddresses().includes(plain) ? "this machine" : plain;
}

/** Two spellings of one device's address share at least one of these names. */
export async function lockNamesOf({ host, port }: Address): Promise<string[]> {
  const found = await lookup(host, { all: true }).catch(() => []);
  // The name itself is kept as well, since it may resolve for one adapter and not for the next.
  const hosts = new Set([host.toLowerCase(), ...found.map(({ address }) => canonicalHost(address))]);
  return [...hosts].sort().map((each) => `${each} ${port}`);
}
