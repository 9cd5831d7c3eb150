import { Claims } from '../claims/claims.ts';
import type { Suppression } from '../markdown/suppressions.ts';
import type { MemoryFile } from '../memory/memory.ts';
import type { ProjectModel } from '../memory/project-model.ts';

/** What only the engine knows. */
export interface EngineFacts<Option extends string = string> {
  ruleIds: readonly string[];
  /** Complete only for a rule that needs `suppressions`. */
  unusedSuppressions(): { file: MemoryFile; suppression: Suppression }[];
  /** The value of one of the rule's options, for a file or for the project. */
  option(name: Option, file?: { path: string }): number;
}

/** What rules may ask about one state of a project. */
export interface Facts extends ProjectModel {
  claims: Claims;
}

export type RuleContext<Option extends string = string> = Facts & EngineFacts<Option>;

/** Called once for each state, so all rules share what has been worked out. */
export const factsOf = (model: ProjectModel): Facts => ({ ...model, claims: new Claims(model) });
