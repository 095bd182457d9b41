import { candidateOf, primaryInfo, type Eligibility } from "../candidate.ts";
import { blockedRule } from "../shared-rules.ts";

/** The public feed carries the alert as it was signed, so it asks nothing of the content. */
export const PUBLIC: Eligibility = {
  candidateOf(alert, edition) {
    const info = primaryInfo(alert);
    return info && candidateOf(alert, edition, info);
  },
  isAimedAt: () => true,
  gates: [blockedRule("PUBLIC")],
  cautions: [],
};
