// How the user gets what a shallow or partial clone lacks.
import type { Git } from './git.ts';

const REMEDIES = {
  shallow: { local: 'run: git fetch --unshallow', inActions: 'check out with fetch-depth: 0' },
  partial: { local: 'run: git fetch --refetch --no-filter', inActions: 'check out without filter and sparse-checkout' },
};

export type CloneKind = keyof typeof REMEDIES;

/** A clause in lower case. In a workflow, the clone is made anew for each run. */
export const howToComplete = ({ env }: Git, kind: CloneKind): string =>
  `to complete the clone, ${REMEDIES[kind][env.GITHUB_ACTIONS === 'true' ? 'inActions' : 'local']}`;
