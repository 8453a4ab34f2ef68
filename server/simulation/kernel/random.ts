import { createHash } from "node:crypto";
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";

/** Numbers in [0, 1) that depend only on a seed and a purpose, so that one use never shifts another's draws. */
export function randomFor(seed: number, purpose: string): () => number {
  const digest = createHash("sha256").update(`${seed} ${purpose}`).digest();
  const generator = xoroshiro128plusFromState([0, 4, 8, 12].map((at) => digest.readInt32LE(at)));
  return () => uniformFloat64(generator);
}
