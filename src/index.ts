import { Auditor } from './commands/auditor.ts';
import type { AuditOptions, AuditResult, ExplainOptions, ExplainResult } from './types.ts';

export type {
  AuditedFile,
  AuditOptions,
  AuditResult,
  ContextChange,
  Evidence,
  ExplainedFile,
  ExplainedLine,
  ExplainOptions,
  ExplainResult,
  FileChange,
  FileState,
  Finding,
  Level,
  LoadedFile,
  Severity,
  UnloadedFile,
} from './types.ts';

/** What `memlint audit --format json` prints. Rejects, naming the cause, where the command would exit 2. */
export async function audit(options: AuditOptions = {}): Promise<AuditResult> {
  return structuredClone((await new Auditor(options).audit()).result);
}

/** What `memlint explain --format json` prints. */
export function explain(options: ExplainOptions = {}): Promise<ExplainResult> {
  return new Auditor(options).explain(options);
}
