import { InputError } from "../../../shared/errors/input-error.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { HOUR_MS, LATEST_MS } from "../../../shared/time/units.ts";
import { numberFlag } from "./common-flags.ts";
import { sceneAt } from "./scene-at.ts";

const MAX_HOURS = 1_000_000;

export const hoursFlag = numberFlag("--hours", { min: 0, max: MAX_HOURS });

/** A command's config, and the span that `--from` and `--hours` give. */
export async function sceneOver(
  config: string,
  flags: { readonly from?: string; readonly hours: number },
): Promise<{ scene: Scene; fromMs: number; toMs: number }> {
  const { scene, timeMs: fromMs } = await sceneAt(config, "--from", flags.from);
  const toMs = fromMs + Math.round(flags.hours * HOUR_MS);
  if (toMs > LATEST_MS) throw new InputError("--hours: the span ends after the year 9998. Use fewer hours.");
  return { scene, fromMs, toMs };
}
