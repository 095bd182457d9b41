import { primaryCandidateOf, type Eligibility } from "../candidate.ts";
import { blockedRule } from "../shared-rules.ts";

/** The public feed carries the alert as it was signed, so it asks nothing of the content. */
export const PUBLIC: Eligibility = {
  candidateOf: primaryCandidateOf,
  isAimedAt: () => true,
  gates: [blockedRule("PUBLIC")],
  cautions: [],
};
