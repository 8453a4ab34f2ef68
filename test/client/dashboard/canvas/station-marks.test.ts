import { expect, it } from "vitest";
import { stationsOut } from "../../../../client/dashboard/canvas/station-marks.ts";
import { boardOf } from "../samples.ts";

const adapter = (id, change) => ({
  type: "adapter",
  kind: "earth-station",
  id,
  connected: true,
  builtIn: true,
  simulated: true,
  driver: "simulated",
  fault: null,
  ...change,
});

it("crosses a station that is taken out, at fault or silent", () => {
  const board = boardOf(
    adapter("London"),
    adapter("Quito", { fault: "down" }),
    adapter("Tokyo", { connected: false }),
    adapter("S1", { kind: "payload", connected: false }),
  );
  const out = stationsOut({ ...board, rules: { ...board.rules, out: ["Accra"], muted: ["London"] } });
  expect([...out].sort()).toEqual(["Accra", "London", "Quito", "Tokyo"]);
});
