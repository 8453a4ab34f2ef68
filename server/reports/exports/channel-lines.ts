import type { ChannelLink, ChannelMessage, HandoverStep } from "../../../shared/protocol/channel.ts";

const COLUMNS: readonly [title: string, key: keyof ChannelLink, decimals: number][] = [
  ["Az (°)", "azimuthDeg", 3],
  ["El (°)", "elevationDeg", 3],
  ["Range (km)", "rangeKm", 2],
  ["Delay (ms)", "delayMs", 4],
  ["Rate (km/s)", "rangeRateKmS", 4],
  ["Up (Hz)", "uplinkDopplerHz", 1],
  ["Down (Hz)", "downlinkDopplerHz", 1],
  ["Down (dB)", "downlinkLossDb", 2],
  ["Aim (dB)", "pointingLossDb", 2],
];
const NUMBER_WIDTH = 8;

// The widths are fixed, since a feed is printed as it comes.
function row(time: string, names: [string, string, string], numbers: string[]): string {
  const cells = numbers.map((cell, at) =>
    cell.padStart(Math.max(NUMBER_WIDTH, COLUMNS[at]?.[0].length ?? 0)),
  );
  return `${[time.padEnd(24), names[0].padEnd(4), names[1].padEnd(9), names[2].padEnd(7), ...cells].join("  ")}\n`;
}

function describeStep({ loop, time, incoming, change }: HandoverStep): string {
  const signed = (value: number, decimals: number): string =>
    `${Number(value.toFixed(decimals)) < 0 ? "-" : "+"}${Math.abs(value).toFixed(decimals)}`;
  const size = change
    ? `: Doppler ${signed(change.uplinkDopplerHz, 1)} Hz up, ${signed(change.downlinkDopplerHz, 1)} Hz down, delay ${signed(change.delayMs, 4)} ms`
    : "";
  return `# ${loop} goes to ${incoming.satellite} at ${time}${size}\n`;
}

/** A message of the channel feed, for people. */
export function channelLines(message: ChannelMessage): string[] {
  switch (message.type) {
    case "channel": {
      const { uplinkMHz, downlinkMHz } = message.carriers;
      const titles = COLUMNS.map(([title]) => title);
      return [
        `# ${message.station}: ${uplinkMHz} MHz up, ${downlinkMHz} MHz down\n`,
        row("Time", ["Loop", "Satellite", "State"], titles),
      ];
    }
    case "steps":
      return message.steps.map(describeStep);
    case "sample":
      if (message.links.length === 0) return [`${message.time}  no loop has a holder in view\n`];
      return message.links.map((link) => {
        const numbers = COLUMNS.map(
          ([, key, decimals]) => (link[key] as number | null)?.toFixed(decimals) ?? "-",
        );
        return row(message.time, [link.loop, link.satellite, link.occupancy], numbers);
      });
    default:
      return [];
  }
}
