import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";

const root = fileURLToPath(new URL("../..", import.meta.url));
const page = readFileSync(`${root}/docs/library.md`, "utf8");

it("every example of the library prints what its page shows", () => {
  const examples = [...page.matchAll(/```js\n([^`]*)```\n\n```text\n([^`]*)```/g)];
  expect(examples).toHaveLength(page.split("```js").length - 1);
  for (const [, input, printed] of examples) {
    const options = { cwd: root, input, encoding: "utf8" } as const;
    expect(execFileSync(process.execPath, ["--input-type=module"], options)).toBe(printed);
  }
});
