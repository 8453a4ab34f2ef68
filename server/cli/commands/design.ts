import { Option } from "commander";
import { InputError, quoted } from "../../../shared/errors/input-error.ts";
import { warnOnStderr } from "../../input/files/warnings.ts";
import { sectionText } from "../../reports/design/section-text.ts";
import type { SweepOptions } from "../../reports/design/sweep-report.ts";
import {
  type CliCommand,
  CONFIG_HELP,
  JSON_HELP,
  listFlag,
  SITE_HELP,
  siteFlag,
} from "../flags/common-flags.ts";
import { EXIT_NEGATIVE } from "../terminal/exit-codes.ts";
import { print } from "../terminal/output.ts";
import { progressBar } from "../terminal/progress.ts";
import { saveFile } from "../terminal/write-file.ts";

interface Flags extends SweepOptions {
  readonly site?: string[];
  readonly frequencyMhz?: number;
  readonly report?: string | true;
  readonly geojson?: string;
  readonly sweep?: boolean;
  readonly json?: boolean;
}

const SWEEP_FLAGS = ["n", "loopHours", "tracks", "elevation", "gsoSeparation"] as const;

/** The ending is required so that `--report n4.yaml`, with the arguments in the wrong order, cannot overwrite a config. */
function fileFlag(flag: string, ending: string): (path: string) => string {
  return (path) => {
    if (path.toLowerCase().endsWith(ending)) return path;
    throw new InputError(
      `${flag} takes a file name that ends in ${ending}, not ${quoted(path)}. CONFIG comes first.`,
    );
  };
}

function save(path: string, content: string): void {
  saveFile(path, content);
  process.stderr.write(`Wrote ${path}\n`);
}

async function design(config: string | undefined, flags: Flags): Promise<void> {
  const { loadConfig } = await import("../../input/configs/load-config.ts");
  if (flags.sweep) {
    const { compareDesigns, sweepText } = await import("../../reports/design/sweep-report.ts");
    const scene = config === undefined ? undefined : loadConfig(config);
    const result = compareDesigns(scene, flags, progressBar("comparing designs"), warnOnStderr);
    if (!result.fewest) process.exitCode = EXIT_NEGATIVE;
    return print([flags.json ? `${JSON.stringify(result)}\n` : sweepText(result)]);
  }
  const stray = SWEEP_FLAGS.find((key) => flags[key] !== undefined);
  if (stray) throw new InputError(`--${stray.replace(/[A-Z]/, "-$&").toLowerCase()} needs --sweep.`);
  if (config === undefined) throw new InputError(`design needs a CONFIG (${CONFIG_HELP}), or --sweep.`);

  const { analyseDesign } = await import("../../../shared/analysis/analysis.ts");
  const { findingsOf, findingsText } = await import("../../reports/design/findings.ts");
  const scene = loadConfig(config, ".", { atOrbitsEpoch: true });
  const named = flags.site?.map(async (text) => ({
    name: text.trim(),
    ...(await siteFlag("--site", text, scene.stations)),
  }));
  const sites = named && (await Promise.all(named));
  const progress = progressBar("analysing");
  const options = { sites, fold: flags.fold, frequencyMHz: flags.frequencyMhz, onProgress: progress.update };
  const analysis = analyseDesign(scene, options);
  progress.done();
  const findings = findingsOf(analysis, scene);

  if (flags.geojson) {
    const { gatewayGeoJson } = await import("../../../shared/analysis/area-geojson.ts");
    if (!analysis.gatewayAreas)
      throw new InputError("--geojson: there are too many loops for gateway areas.");
    save(flags.geojson, `${JSON.stringify(gatewayGeoJson(analysis.gatewayAreas))}\n`);
  }
  if (flags.report) {
    const { designReport } = await import("../../reports/design/report.ts");
    save(flags.report === true ? `${scene.name}-design.html` : flags.report, designReport(scene, analysis));
  }
  if (flags.json) {
    const { designJson } = await import("../../reports/design/design-json.ts");
    return print([`${designJson(analysis, findings)}\n`]);
  }
  const { sectionsOf } = await import("../../reports/design/sections.ts");
  const sections = flags.report ? [] : sectionsOf(analysis, scene.orbits);
  return print([findingsText(findings), ...sections.map((section) => `\n${sectionText(section)}`)]);
}

export function register(program: CliCommand): void {
  const count = (flag: string): ((text: string) => number[]) =>
    listFlag(flag, { min: 1, max: 32, whole: true });
  const angle = { min: 0, max: 90 };
  const sweep = new Option("--sweep", "compare designs, and find the one with the fewest satellites");
  program
    .command("design")
    .description("analyse a design's coverage, gateways, links and safety, or compare designs")
    .argument("[CONFIG]", CONFIG_HELP)
    .option(
      "--site <SITE>",
      `describe this sky, not every station's; may be repeated: ${SITE_HELP}`,
      (text, sites: string[] = []) => [...sites, text],
    )
    .number("--frequency-mhz <F>", "size dishes for this (default: the higher carrier)", { min: 1, max: 1e6 })
    .number("--fold <R>", "loops in view at once (default: 1 and 2; with --sweep, 1)", {
      min: 1,
      max: 8,
      whole: true,
    })
    .option(
      "--report [FILE]",
      "write an HTML page with maps (default: NAME-design.html)",
      fileFlag("--report", ".html"),
    )
    .option("--geojson <FILE>", "write the gateway areas", fileFlag("--geojson", ".geojson"))
    .option("--json", JSON_HELP)
    .optionsGroup("Comparing designs:")
    .addOption(sweep.conflicts(["site", "frequencyMhz", "report", "geojson"]))
    .option("--n <LIST>", "such as 2,4 or 1-6 (default: 1-6)", count("--n"))
    .option(
      "--loop-hours <LIST>",
      "(default: list 4,6,8, and search all)",
      listFlag("--loop-hours", { min: 0.1, max: 12 }),
    )
    .option("--tracks <LIST>", "evenly spaced ground tracks (default: 1-4)", count("--tracks"))
    .number("--elevation <DEG>", "the worst elevation wanted (default: the config's, or 5)", angle)
    .number("--gso-separation <DEG>", "the least wanted (default: the config's, or 10)", angle)
    .action(design);
}
