import type { Signal } from "@preact/signals";
import { excerptAt } from "../../../shared/orbit/excerpt.ts";
import { createConstellation, orbitSourceOf } from "../../../shared/orbit/orbits.ts";
import type { Results } from "../../../shared/protocol/requests.ts";
import type { LoadedScene } from "../../../shared/protocol/targets.ts";
import type { Reply } from "../../../shared/protocol/viewer.ts";

const RETRY_MS = 1000;

/** Keeps a run's orbits at the excerpt for the time that is shown. Call the result with the time of each frame. */
export function excerptFollower(
  run: Signal<LoadedScene | undefined>,
  askForOrbits: (timeMs: number) => Promise<Reply<Results["orbits"]>>,
): (timeMs: number) => void {
  let isAsking = false;

  async function renew(held: LoadedScene, timeMs: number): Promise<void> {
    const reply = await askForOrbits(timeMs);
    if (!reply.ok) await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    // A snapshot may have brought another run meanwhile.
    else if (run.peek() === held) {
      const { orbits } = reply.result;
      run.value = { scene: { ...held.scene, orbits }, constellation: createConstellation(orbits) };
    }
  }

  return (timeMs) => {
    const held = run.peek();
    const excerpt = held && orbitSourceOf(held.scene.orbits).excerpt;
    if (isAsking || !excerpt || excerpt.fromMs === excerptAt(held.constellation, timeMs).fromMs) return;
    isAsking = true;
    void renew(held, timeMs).finally(() => {
      isAsking = false;
    });
  };
}
