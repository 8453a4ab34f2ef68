// Refuses circles between folders at any depth, and two folders of one name. dependency-cruiser's own rule for
// folders misses a circle whose two halves start in different subfolders. The files that lie directly in a
// folder count as one more subfolder of it. It reads the imports from `depcruise --output-type json` on stdin.
import { json } from "node:stream/consumers";

const { modules } = await json(process.stdin);
const sources = modules.filter(({ source }) => /^(shared|server|client)\//.test(source));

/** The folder at `depth` that holds a file, or `FOLDER/*` for a file that lies directly in its parent. */
function folderOf(file, depth) {
  const parts = file.split("/");
  return depth < parts.length - 1
    ? parts.slice(0, depth + 1).join("/")
    : [...parts.slice(0, depth), "*"].join("/");
}

/** For each folder, the siblings that it imports from, each with one such import. */
const imports = new Map();
for (const { source, dependencies } of sources) {
  for (const { resolved } of dependencies) {
    const depth = source.split("/").findIndex((part, at) => part !== resolved.split("/")[at]);
    const [from, to] = [folderOf(source, depth), folderOf(resolved, depth)];
    if (from !== to) imports.set(from, new Map(imports.get(from)).set(to, `${source} → ${resolved}`));
  }
}

/** The imports that lead from one folder to another, if any do. */
function pathBetween(from, goal, seen = new Set()) {
  for (const [to, example] of imports.get(from) ?? []) {
    if (seen.has(to)) continue;
    seen.add(to);
    const rest = to === goal ? [] : pathBetween(to, goal, seen);
    if (rest) return [example, ...rest];
  }
  return undefined;
}

const problems = [...imports.keys()].flatMap((folder) => {
  const circle = pathBetween(folder, folder);
  return circle ? [`${folder} is on a circle:`, ...circle].join("\n  ") : [];
});
const folders = new Set(
  sources.flatMap(({ source }) => [...source.matchAll(/\//g)].map(({ index }) => source.slice(0, index))),
);
const byName = new Map();
for (const folder of folders) {
  const name = folder.split("/").at(-1);
  if (byName.has(name)) problems.push(`${byName.get(name)} and ${folder} have the same name.`);
  byName.set(name, folder);
}
if (sources.length === 0) problems.push("No source file was read.");

for (const problem of problems) console.error(problem);
if (problems.length > 0) process.exitCode = 1;
else console.log(`No circle and no shared name among ${folders.size} folders.`);
