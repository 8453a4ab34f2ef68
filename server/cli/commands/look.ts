import type { Command } from "commander";
import {
  clearsMask,
  type ElevationMask,
  isBehindHorizon,
  maskDegAt,
  maskOf,
} from "../../../shared/orbit/horizon.ts";
import { type LoopLook, loopLooksAt, observerAt } from "../../../shared/orbit/look.ts";
import type { Column } from "../../reports/formats/text-table.ts";
import { CONFIG_HELP, JSON_HELP, SITE_HELP, siteFlag } from "../flags/common-flags.ts";
import { sceneAt } from "../flags/scene-flags.ts";
import { printRows } from "../terminal/output.ts";

function columnsFor(mask: ElevationMask, barred: readonly string[], isOut: boolean): Column<LoopLook>[] {
  const usable = (row: LoopLook): string => {
    if (row.satellite === null) return "no: nobody holds it";
    if (isOut) return "no: the station is out of service";
    if (clearsMask(mask, row)) return barred.includes(row.loop) ? "no: too near the GSO arc" : "yes";
    if (isBehindHorizon(mask, row))
      return `no: behind the skyline, at ${maskDegAt(mask, row.azimuthDeg).toFixed(1)}°`;
    return row.elevationDeg < 0 ? "no: below the horizon" : `no: below ${mask.minElevationDeg}°`;
  };
  return [
    { title: "Loop", cell: (row) => row.loop },
    { title: "Satellite", cell: (row) => row.satellite ?? "" },
    { title: "Azimuth (°)", cell: (row) => row.azimuthDeg ?? "", decimals: 3 },
    { title: "Elevation (°)", cell: (row) => row.elevationDeg ?? "", decimals: 3 },
    { title: "Range (km)", cell: (row) => row.rangeKm ?? "", decimals: 2 },
    { title: "Range rate (km/s)", cell: (row) => row.rangeRateKmS ?? "", decimals: 4 },
    { title: "Usable", cell: usable },
  ];
}

async function look(config: string, flags: { site: string; at?: string; json?: boolean }): Promise<void> {
  const { outAt } = await import("../../../shared/protocol/outages.ts");
  const { createConstellation } = await import("../../../shared/orbit/orbits.ts");
  const { Plan } = await import("../../simulation/switching/plan.ts");
  const { barredLoopsAt } = await import("../../simulation/switching/barred-loops.ts");
  const { scene, timeMs } = await sceneAt(config, "--at", flags.at);
  const site = await siteFlag("--site", flags.site, scene.stations);
  const plan = new Plan(createConstellation(scene.orbits), scene);
  const rows = loopLooksAt(plan.served, observerAt(site), timeMs);
  const mask = maskOf("role" in site ? site : {}, scene.minElevationDeg);
  const barred = barredLoopsAt(plan, timeMs);
  const isOut = "role" in site && outAt(plan.outages, timeMs).includes(site.name);
  await printRows(columnsFor(mask, barred, isOut), rows, flags.json);
}

export function register(program: Command): void {
  program
    .command("look")
    .description("show where each loop's satellite is in a site's sky")
    .argument("<CONFIG>", CONFIG_HELP)
    .requiredOption("--site <SITE>", SITE_HELP)
    .option("--at <TIME>", "the instant (default: the config's epoch)")
    .option("--json", JSON_HELP)
    .action(look);
}
