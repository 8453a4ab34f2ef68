import type { Command } from "commander";
import { holderOf } from "../../../shared/orbit/constellation.ts";
import { type Look, lookAt, observerAt } from "../../../shared/orbit/look.ts";
import { CONFIG_HELP, JSON_HELP, SITE_HELP, siteFlag } from "../flags.ts";
import { printRows } from "../output.ts";
import { sceneAt } from "../scene-at.ts";
import type { Column } from "../table.ts";

interface Row extends Look {
  readonly loop: string;
  readonly satellite: string;
}

function columnsFor(minElevationDeg: number): Column<Row>[] {
  const remark = ({ elevationDeg }: Row): string =>
    elevationDeg < 0 ? "no: below the horizon" : `no: below ${minElevationDeg}°`;
  return [
    { title: "Loop", cell: (row) => row.loop },
    { title: "Satellite", cell: (row) => row.satellite },
    { title: "Azimuth (°)", cell: (row) => row.azimuthDeg, decimals: 3 },
    { title: "Elevation (°)", cell: (row) => row.elevationDeg, decimals: 3 },
    { title: "Range (km)", cell: (row) => row.rangeKm, decimals: 2 },
    { title: "Range rate (km/s)", cell: (row) => row.rangeRateKmS, decimals: 4 },
    { title: "Usable", cell: (row) => (row.elevationDeg >= minElevationDeg ? "yes" : remark(row)) },
  ];
}

async function look(config: string, flags: { site: string; at?: string; json?: boolean }): Promise<void> {
  const { createConstellation } = await import("../../../shared/orbit/create-constellation.ts");
  const { scene, timeMs } = await sceneAt(config, "--at", flags.at);
  const site = await siteFlag("--site", flags.site, scene.stations);
  const constellation = createConstellation(scene.orbits);
  const observer = observerAt(site);
  const rows = constellation.loops.flatMap(({ id: loop }) => {
    const satellite = holderOf(constellation, loop, timeMs);
    const state = satellite && constellation.stateOf(satellite, timeMs);
    return state ? { loop, satellite, ...lookAt(observer, state) } : [];
  });
  const minElevationDeg = ("role" in site ? site.minElevationDeg : undefined) ?? scene.minElevationDeg;
  await printRows(columnsFor(minElevationDeg), rows, flags.json);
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
