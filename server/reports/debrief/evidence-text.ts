import { evidenceSchema } from "../../../shared/protocol/evidence.ts";
import type { Score } from "../../../shared/protocol/score.ts";

type ScoredLoop = Pick<Score["loops"][number], "id" | "evidenceS">;

export function secondsText(seconds: number): string {
  return `${Number(seconds.toFixed(3))} s`;
}

/** `simulated` if that held throughout, or else the weakest first, such as `none 2 s, measured 58 s`. */
export function evidenceText({ evidenceS }: ScoredLoop): string {
  const kinds = evidenceSchema.options.filter((kind) => evidenceS[kind] !== undefined);
  if (kinds.length <= 1) return kinds[0] ?? "none";
  return kinds.map((kind) => `${kind} ${secondsText(evidenceS[kind] ?? 0)}`).join(", ");
}

/** Such as `simulated in every loop`, or `L1 measured; L2, L3 simulated`. */
export function evidenceSummary(loops: readonly ScoredLoop[]): string {
  const idsByText = new Map<string, string[]>();
  for (const loop of loops) {
    const text = evidenceText(loop);
    idsByText.set(text, [...(idsByText.get(text) ?? []), loop.id]);
  }
  return [...idsByText]
    .map(([text, ids]) => (idsByText.size === 1 ? `${text} in every loop` : `${ids.join(", ")} ${text}`))
    .join("; ");
}
