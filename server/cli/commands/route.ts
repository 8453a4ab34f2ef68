import { type Command, Option } from "commander";
import type { RouteResult } from "../../../shared/protocol/route.ts";
import type { RouteMode } from "../../../shared/protocol/scene.ts";
import { warnOnStderr } from "../../input/files/warnings.ts";
import { tableLines } from "../../reports/formats/text-table.ts";
import { CONFIG_HELP, JSON_HELP, SITE_HELP, siteFlag } from "../flags/common-flags.ts";
import { sceneAt } from "../flags/scene-flags.ts";
import { EXIT_NEGATIVE } from "../terminal/exit-codes.ts";
import { print } from "../terminal/output.ts";

interface Flags {
  readonly from: string;
  readonly to: string;
  readonly mode: RouteMode;
  readonly at?: string;
  readonly json?: boolean;
}

const MODES: RouteMode[] = ["gateway", "inter-loop", "any"];

function linesOf(result: RouteResult, from: string, to: string): Iterable<string> {
  if ("unreachable" in result) return [`No route: ${result.unreachable}.\n`];
  const places = result.loops.flatMap((loop, index) => [loop, result.via[index] ?? []].flat());
  return tableLines(
    [
      { title: "Route", cell: () => [from, ...places, to].join(" → ") },
      { title: "Space hops", cell: (row) => row.spaceHops, decimals: 0 },
      { title: "Inter-loop links", cell: (row) => row.interLoopLinks, decimals: 0 },
      { title: "Delay (ms)", cell: (row) => row.delayMs, decimals: 3 },
    ],
    [result],
  );
}

async function route(config: string, flags: Flags): Promise<void> {
  const { outAt } = await import("../../../shared/protocol/outages.ts");
  const { createConstellation } = await import("../../../shared/orbit/orbits.ts");
  const { Plan } = await import("../../simulation/switching/plan.ts");
  const { constraintsOf, Network, plannedHolders } = await import("../../../shared/routes/link-graph.ts");
  const { findRoute } = await import("../../../shared/routes/find-route.ts");
  const { barredLoopsAt } = await import("../../simulation/switching/barred-loops.ts");
  const { scene, timeMs } = await sceneAt(config, "--at", flags.at);
  const plan = new Plan(createConstellation(scene.orbits), scene);
  const loops = plan.served.loops.map(({ id }) => id);
  const network = new Network(scene, loops);
  const from = network.endpoint(await siteFlag("--from", flags.from, scene.stations));
  const to = network.endpoint(await siteFlag("--to", flags.to, scene.stations));
  const barred = barredLoopsAt(plan, timeMs);
  if (barred.length > 0) {
    const limit = `safety.minGsoSeparationDeg is ${scene.safety.minGsoSeparationDeg}°`;
    warnOnStderr(`the GSO interlock keeps ${barred.join(", ")} dark at that time: ${limit}.`);
  }
  const holders = plannedHolders(plan.served, timeMs);
  const lit = loops.map((loop, index) => (barred.includes(loop) ? undefined : holders[index]));
  const inService = constraintsOf(() => true, new Set(outAt(plan.outages, timeMs)));
  const result = findRoute(network.graphAt(lit, inService), from, to, flags.mode);
  if ("unreachable" in result) process.exitCode = EXIT_NEGATIVE;
  await print(flags.json ? [`${JSON.stringify(result)}\n`] : linesOf(result, from.name, to.name));
}

export function register(program: Command): void {
  program
    .command("route")
    .description("find the best route between two sites")
    .argument("<CONFIG>", CONFIG_HELP)
    .requiredOption("--from <SITE>", SITE_HELP)
    .requiredOption("--to <SITE>", SITE_HELP)
    .addOption(new Option("--mode <MODE>", "how loops may be joined").choices(MODES).default("any"))
    .option("--at <TIME>", "the instant (default: the config's epoch)")
    .option("--json", JSON_HELP)
    .action(route);
}
