import type { Word } from '../../ecosystems/ecosystem.ts';
import type { Claim, Verdict } from '../claim.ts';

export type CommandFault =
  | {
      type: 'missing-name';
      name: Word;
      /** The tool's word for such a name. */
      noun: string;
      /** The names of this kind that can be used. */
      defined: string[];
      /** Its new name, where history shows one. */
      successor?: string;
      /** What the name is, where it is defined as something else. */
      otherNoun?: string;
    }
  | { type: 'missing-manifest' }
  | { type: 'hidden-task'; name: Word; program: string }
  | { type: 'wrong-manager'; written: string; inUse: string }
  /** A skill, a slash command or a subagent. */
  | { type: 'missing-extension'; noun: string; name: Word; successor: string | undefined };

export type CommandVerdict = Verdict<Claim, CommandFault>;
