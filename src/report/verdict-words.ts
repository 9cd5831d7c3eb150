import type { ExplainedAnswer } from '../types.ts';

/** Each says whose word it is, since a review proves nothing. */
export const VERDICT_WORDS: Record<ExplainedAnswer['verdict'], string> = {
  true: 'a model judged it true',
  false: 'a model judged it false',
  unsure: 'a model could not decide it',
  'no-claim': 'a model found nothing to check',
  overruled: 'a person overruled the model, so it counts as right',
};
