import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Ajv } from "ajv";
import { describe, expect, it } from "vitest";
import { configSchema } from "../../../server/input/configs/config-schema.ts";
import { presetFiles } from "../../../server/input/configs/presets.ts";
import { readDocument } from "../../../server/input/files/document.ts";
import { jsonSchemas } from "../../../server/input/json-schemas.ts";

const FOLDER = new URL("../../../docs/schemas/", import.meta.url);
const published = (name) => readFileSync(new URL(name, FOLDER), "utf8").replaceAll("\r\n", "\n");
const validator = (name) => new Ajv({ allowUnionTypes: true }).compile(JSON.parse(published(name)));

it("publishes the schemas as they are now (if not, run `node .scripts/schemas.mjs`)", () => {
  expect(Object.fromEntries(readdirSync(FOLDER).map((name) => [name, published(name)]))).toEqual(
    jsonSchemas(),
  );
});

describe("the config's schema, in another validator", () => {
  const accepts = validator("config.schema.json");
  const constellation = { n: 2, loopHours: 4 };

  it.each([...presetFiles()])("accepts %s", (_, file) => {
    expect(accepts(readDocument(file).data)).toBe(true);
  });

  it.each([
    [{ $schema: "config.schema.json", constellation }, true],
    [{ constellation: { elements: "a.tle", select: [1, "B"] }, stations: { file: "a.csv" } }, true],
    [
      { constellation: { elements: "a.tle", loops: [{ id: "Ørland 1", satellites: [1] }] }, services: null },
      true,
    ],
    [{}, false],
    [{ constellation, tick: 1 }, false],
    [{ constellation: { ...constellation, elements: "a.tle" } }, false],
    [{ constellation, stations: [{ name: "A", latDeg: 91, lonDeg: 0 }] }, false],
  ])("agrees with the product on %j", (config, valid) => {
    expect([accepts(config), configSchema.safeParse(config).success]).toEqual([valid, valid]);
  });
});

it("the scenario's schema accepts every shipped scenario, and no unknown fault", () => {
  const accepts = validator("scenario.schema.json");
  const folder = fileURLToPath(new URL("../../../sim-config/scenarios", import.meta.url));
  for (const name of readdirSync(folder))
    expect(accepts(readDocument(join(folder, name)).data), name).toBe(true);
  expect(
    accepts({ config: "n4", duration: "1h", timeline: [{ at: 0, fault: "gremlins", target: "S1" }] }),
  ).toBe(false);
});
