// The words that `budget` and the HTML report share for what a launch holds besides memory.
import type { ExtrasCost } from '../memory/extras-cost.ts';

export const EXTRA_KINDS = [
  { kind: 'skill', title: 'Skill descriptions', noun: 'skill' },
  { kind: 'command', title: 'Command descriptions', noun: 'command' },
  { kind: 'subagent', title: 'Subagent descriptions', noun: 'subagent' },
  { kind: 'output-style', title: 'Output style', noun: 'style' },
] as const;

export const LISTING_IS_CUT = 'The list of skills and commands is so long that Claude Code drops some descriptions.';

export const boundOf = ({ overListingLimit }: ExtrasCost): string => (overListingLimit ? 'at most' : 'about');
