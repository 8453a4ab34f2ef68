import { expect, it } from "vitest";
import { decodeText } from "../../../../../client/dashboard/panels/scenario-list/decode-text.ts";

const TEXT = "target: Tromsø\r\n";

it.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
  ["Windows-1252", Buffer.from(TEXT, "latin1")],
])("reads a scenario saved as %s", (_name, bytes) => {
  expect(decodeText(new Uint8Array(bytes))).toBe(TEXT);
});
