import { isAbsolute, relative, sep } from "node:path";
import type { FleetLoop } from "../../../shared/orbit/fleet-loop.ts";
import { orbitSourceOf } from "../../../shared/orbit/orbits.ts";
import { isoTime, SECOND_MS } from "../../../shared/time/units.ts";
import { Document } from "../files/document.ts";
import { sceneOf } from "./load-config.ts";

/** The files of a fleet's orbits, and which of its satellites and loops are wanted. */
export interface FleetRequest {
  readonly key: "elements" | "ephemeris";
  readonly files: readonly string[];
  readonly select?: readonly string[] | undefined;
  readonly hemisphere?: FleetLoop["hemisphere"] | undefined;
}

const HISTORY_HINT =
  "  # history: true  # to fly each of a satellite's sets in its turn, if the file has several";
const FURTHER_KEYS = `# Name your stations here, or give the path of a file of them.
stations:
  # - { name: Tromsø, latDeg: 69.65, lonDeg: 18.96, role: gateway }

# Each service is routed between two stations.
services:
  # - { name: backhaul, from: Tromsø, to: Anchorage }
`;

/** A string in JSON's quotes means the same in YAML. */
const yamlText = (value: string | number): string => JSON.stringify(value);

function loopLines(
  { id, hemisphere, lonDeg, withinDeg }: FleetLoop,
  satellites: readonly (string | number)[],
): string[] {
  return [
    `    - id: ${id}`,
    `      hemisphere: ${hemisphere}`,
    `      lonDeg: ${lonDeg}`,
    `      withinDeg: ${withinDeg}`,
    "      satellites:",
    ...satellites.map((satellite) => `        - ${yamlText(satellite)}`),
  ];
}

/** The text of a config in `folder` that lists the loops which `loops: auto` finds for a fleet. */
export function foundConfigText({ key, files, select, hemisphere }: FleetRequest, folder: string): string {
  const [file = ""] = files;
  const constellation = { [key]: files.length > 1 ? files : file, select, hemisphere, loops: "auto" };
  const document = new Document({ constellation }, (path) => (path.includes("select") ? "--select" : file));
  const { orbits } = sceneOf(document, "config", ".", { atOrbitsEpoch: true });
  const { importedSets = [], fleetLoops = [] } = orbitSourceOf(orbits);
  // Where satellites share a name, the number that their ids end in is what selects them.
  const selectorOf = (id: string): string | number =>
    importedSets.find((set) => set.id === id && id.endsWith(` (${set.catalogNumber})`))?.catalogNumber ?? id;
  const paths = files.map((each) =>
    yamlText((isAbsolute(each) ? each : relative(folder, each)).replaceAll(sep, "/")),
  );
  return [
    "# Runs start here, unless a command says otherwise.",
    `epoch: ${isoTime(Math.ceil(orbits.epochMs / SECOND_MS) * SECOND_MS).replace(".000", "")}`,
    "",
    "constellation:",
    `  ${key}: ${files.length > 1 ? `[${paths.join(", ")}]` : paths[0]}`,
    ...(key === "elements" ? [HISTORY_HINT] : []),
    ...(select ? [`  select: [${select.map(yamlText).join(", ")}]`] : []),
    "  # A pass belongs to a loop if its farthest point from the equator lies within withinDeg of lonDeg.",
    "  # Rename the loops as you like, and remove those that you do not serve: a pass that no loop wants is off.",
    "  loops:",
    ...fleetLoops.flatMap((loop) => loopLines(loop, loop.satellites.map(selectorOf))),
    "",
    FURTHER_KEYS,
  ].join("\n");
}
