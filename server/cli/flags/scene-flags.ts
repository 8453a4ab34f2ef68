import { InputError } from "../../../shared/errors/input-error.ts";
import type { Scene } from "../../../shared/protocol/scene.ts";
import { HOUR_MS, LATEST_MS } from "../../../shared/time/units.ts";
import { numberFlag, timeFlag } from "./common-flags.ts";

/**
 * A command's config, and the instant that its time flag gives, or else the epoch. They are read together so that
 * the warning of stale elements is about the time that is used. For use in an action.
 */
export async function sceneAt(
  config: string,
  flag: string,
  text: string | undefined,
): Promise<{ scene: Scene; timeMs: number }> {
  const { loadConfig } = await import("../../input/configs/load-config.ts");
  const startMs = text === undefined ? undefined : await timeFlag(flag, text, 0);
  const scene = loadConfig(config, ".", { startMs });
  return { scene, timeMs: startMs ?? scene.epochMs };
}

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
