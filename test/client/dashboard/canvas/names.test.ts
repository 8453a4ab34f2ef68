import { expect, it } from "vitest";
import { satelliteMarks, shortened } from "../../../../client/dashboard/canvas/names.ts";
import { alarm, boardOf, occupancy } from "../samples.ts";

it("shows a transmitter as well only in a loop, and only with a window", () => {
  const board = boardOf(
    ...["S1", "S2", "S3"].map((satellite) => ({
      type: "transmitter",
      satellite,
      state: "on",
      evidence: "measured",
    })),
    occupancy("L1", "overlap", "S1", "S2"),
    { type: "alarm", change: "raised", ...alarm("outside-loop", "S2") },
  );
  expect(Object.fromEntries(satelliteMarks(board))).toEqual({ S1: "measured", S2: "stray", S3: "stray" });
});

it("keeps apart long names that differ at their end", () => {
  expect(["SIRIUS XM RADIO FM-1", "SIRIUS XM RADIO FM-2", "S12"].map((name) => shortened(name, 8))).toEqual([
    "SIR…FM-1",
    "SIR…FM-2",
    "S12",
  ]);
});
