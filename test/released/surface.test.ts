import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, it } from "vitest";
import { outputOf, runNode } from "../support/command.ts";
import surface from "./ff4d072/surface.json";
import types from "./ff4d072/types.json";

const root = fileURLToPath(new URL("../..", import.meta.url));
const missing = (promised: string[], present: string[]) => promised.filter((name) => !present.includes(name));

it.each(Object.entries(surface.flags))("%s still has every flag", async (command, flags) => {
  const help = await outputOf([...command.split(" "), "--help"]);
  // For a command that it does not know, Commander prints the help of the one above.
  expect(help).toMatch(new RegExp(`^Usage: loopkeeper ${command} `));
  const listed = [...help.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].map(([, flag = ""]) => flag);
  expect(missing(flags, listed)).toEqual([]);
});

it.each(Object.entries(surface.exports))("%s still exports every value", async (entry, names) => {
  const program = `import("${entry}").then((all) => console.log(Object.keys(all).join(" ")))`;
  const { stdout, stderr } = await runNode(["--eval", program], root);
  expect(stderr).toBe("");
  expect(missing(names, stdout.trim().split(" "))).toEqual([]);
});

it.each(Object.entries(types))("%s still exports every type", (entry, names) => {
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const { resolvedModule } = ts.resolveModuleName(entry, fileURLToPath(import.meta.url), options, ts.sys);
  const file = resolvedModule?.resolvedFileName ?? "";
  const program = ts.createProgram([file], options);
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  const declared = exported.map(({ name }) => name);
  expect(missing(names, declared)).toEqual([]);
});

it.each(Object.entries(surface.answers))("still gives the same answer to: %s", async (line, answer) => {
  expect(JSON.parse(await outputOf([...line.split(" "), "--json"]))).toMatchObject(answer);
});
