import type { Scene } from "../../../shared/protocol/scene.ts";
import { timeFlag } from "./common-flags.ts";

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
