// Rewrites docs/schemas from the Zod schemas. A test fails while they differ.
import { writeFileSync } from "node:fs";

await import("./set-up.mjs");
const { jsonSchemas } = await import("../dist/server/input/json-schemas.js");

for (const [name, text] of Object.entries(jsonSchemas())) {
  writeFileSync(new URL(`../docs/schemas/${name}`, import.meta.url), text);
}
