import { crc32, deflateSync } from "node:zlib";

const SIGNATURE = Buffer.from("89504e470d0a1a0a", "hex");
const BIT_DEPTH = 8;
const PALETTE_COLOUR = 3;

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, ...data: Uint8Array[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...data]);
  return Buffer.concat([word(body.length - type.length), body, word(crc32(body))]);
}

/** A PNG as a data URL. `colours` are `#rrggbb`, and `colourAt` gives a pixel's index among them. */
export function pngUrl(
  width: number,
  height: number,
  colours: readonly string[],
  colourAt: (x: number, y: number) => number,
): string {
  // Each row starts with its filter, which stays 0: none.
  const rows = new Uint8Array((width + 1) * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) rows[y * (width + 1) + 1 + x] = colourAt(x, y);
  }
  const file = Buffer.concat([
    SIGNATURE,
    chunk("IHDR", word(width), word(height), Buffer.of(BIT_DEPTH, PALETTE_COLOUR, 0, 0, 0)),
    chunk("PLTE", Buffer.from(colours.join("").replaceAll("#", ""), "hex")),
    chunk("IDAT", deflateSync(rows)),
    chunk("IEND"),
  ]);
  return `data:image/png;base64,${file.toString("base64")}`;
}
