import { z } from "zod";
import { configSchema } from "./configs/config-schema.ts";
import { scenarioSchema } from "./scenario-files/scenario-schema.ts";

/** Draft 7 is the one that every editor reads. */
function published(title: string, schema: z.ZodType): string {
  const { $schema, ...rest } = z.toJSONSchema(schema, { io: "input", target: "draft-7" });
  return `${JSON.stringify({ $schema, title, ...rest }, null, 2)}\n`;
}

/** The text of each file in docs/schemas, by name. */
export function jsonSchemas(): Record<string, string> {
  return {
    "config.schema.json": published("Loopkeeper config", configSchema),
    "scenario.schema.json": published("Loopkeeper scenario", scenarioSchema),
  };
}
