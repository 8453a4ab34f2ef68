import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { startLoopkeeper } from "./support/serve.ts";

const root = fileURLToPath(new URL("..", import.meta.url));
const manual = readdirSync(join(root, "docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);
const textOf = (page: string) => readFileSync(join(root, page), "utf8");

function anchorsOf(page: string) {
  return [...textOf(page).matchAll(/^#+ (.+)$/gm)].map(([, title = ""]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

it.each(["README.md", ...manual])("every link in %s leads somewhere", (page) => {
  const broken = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].filter(
    ([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(join(root, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

it("the README lists every page, and the help and the manual every command", async () => {
  expect(manual.filter((page) => !textOf("README.md").includes(`(${page})`))).toEqual([]);
  const help = startLoopkeeper(["--help"]);
  await help.exited();
  for (const command of readdirSync(join(root, "server/cli/commands")).map((file) =>
    file.replace(".ts", ""),
  )) {
    expect(help.output()).toMatch(new RegExp(`^  ${command} `, "m"));
    expect(textOf("docs/commands.md")).toContain(`\`${command}\``);
  }
});
