import { evidenceSchema } from "../../../../shared/protocol/evidence.ts";
import type { Score } from "../../../../shared/protocol/score.ts";
import { EVIDENCE_WORDS } from "../../wording/evidence.ts";
import { totalTimeText } from "../../wording/quantities.ts";

/** How long the loops' states rested on each kind of evidence, over all loops. Empty before any time has passed. */
export function describeScoreEvidence({ loops }: Pick<Score, "loops">): string {
  const parts = evidenceSchema.options.toReversed().flatMap((evidence) => {
    const totalS = loops.reduce((sum, { evidenceS }) => sum + (evidenceS[evidence] ?? 0), 0);
    return totalS > 0 ? `${totalTimeText(totalS)} ${EVIDENCE_WORDS[evidence]}` : [];
  });
  return parts.length > 0 ? `Evidence, over all loops: ${parts.join(", ")}` : "";
}
