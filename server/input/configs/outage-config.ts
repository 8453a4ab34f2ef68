import { z } from "zod";
import { createConstellation } from "../../../shared/orbit/orbits.ts";
import { MAX_OUTAGES, type Outage, outageReasonSchema } from "../../../shared/protocol/outages.ts";
import { nameSchema, type Scene } from "../../../shared/protocol/scene.ts";
import { parseTime } from "../../../shared/time/parse-time.ts";
import { isoTime } from "../../../shared/time/units.ts";
import type { Document } from "../files/document.ts";
import { targetIn } from "./targets.ts";

export const outagesConfigSchema = z
  .array(
    z.strictObject({
      target: z.union([nameSchema, z.int().min(0)]).describe("A satellite's id or a station's name."),
      from: z.string().describe("An ISO 8601 time."),
      until: z.string().describe("An ISO 8601 time."),
      reason: outageReasonSchema.optional(),
    }),
  )
  .max(MAX_OUTAGES)
  .nullish()
  .describe("The times for which a satellite or a station is planned to be out of service.");

/** The scene with a config's outages. A scene that has none lacks the key. */
export function withOutages(
  scene: Scene,
  given: z.output<typeof outagesConfigSchema>,
  document: Document,
): Scene {
  if (!given?.length) return scene;
  const loaded = { scene, constellation: createConstellation(scene.orbits) };
  const outages = given.map(({ target: name, from, until, reason }, index): Outage => {
    const read = <Value>(key: string, parse: () => Value): Value =>
      document.at(["outages", index, key], parse);
    const target = read("target", () => targetIn(loaded, ["satellite", "station"], String(name)));
    const [fromMs, untilMs] = [read("from", () => parseTime(from)), read("until", () => parseTime(until))];
    if (untilMs > fromMs) return { target, fromMs, untilMs, ...(reason && { reason }) };
    throw document.errorAt(
      ["outages", index, "until"],
      `the outage must end after its start, ${isoTime(fromMs)}.`,
    );
  });
  return { ...scene, outages };
}
