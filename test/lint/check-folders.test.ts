import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";

const SCRIPT = fileURLToPath(new URL("../../.scripts/check-folders.mjs", import.meta.url));

/** Each import is `FROM TO`. */
function check(...imports: string[]) {
  const modules = imports.flatMap((line) => {
    const [source, resolved] = line.split(" ");
    return [
      { source, dependencies: [{ resolved }] },
      { source: resolved, dependencies: [] },
    ];
  });
  return spawnSync(process.execPath, [SCRIPT], { input: JSON.stringify({ modules }), encoding: "utf8" });
}

it("passes folders that import one way", () => {
  const { status } = check(
    "server/a/x.ts server/b/y.ts",
    "server/top.ts server/a/x.ts",
    "server/b/y.ts server/b/z.ts",
  );
  expect(status).toBe(0);
});

it.each([
  ["server/a", ["server/a/p/x.ts server/b/q/y.ts", "server/b/r/z.ts server/a/s/w.ts"]],
  [
    "client/a/b/c",
    [
      "client/a/b/c/1.ts client/a/b/d/2.ts",
      "client/a/b/d/3.ts client/a/b/e/4.ts",
      "client/a/b/e/5.ts client/a/b/c/6.ts",
    ],
  ],
  ["shared/a/*", ["shared/a/top.ts shared/a/b/x.ts", "shared/a/b/y.ts shared/a/base.ts"]],
])("refuses a circle through %s, though no file is on one", (folder, imports) => {
  const { status, stderr } = check(...imports);
  expect(stderr).toContain(`${folder} is on a circle:\n  ${imports[0]?.replace(" ", " → ")}`);
  expect(status).toBe(1);
});

it("refuses two folders of one name", () => {
  const { status, stderr } = check("server/design/x.ts shared/a/design/y.ts");
  expect([status, stderr]).toEqual([1, "server/design and shared/a/design have the same name.\n"]);
});

it("fails when it is given nothing to check", () => {
  expect(check().status).toBe(1);
});
