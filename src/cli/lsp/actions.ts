import type { CodeAction, Range } from 'vscode-languageserver';
import type { Audit } from '../../commands/audit/audit.ts';
import { printable } from '../../report/terminal-text.ts';
import { uniqueBy } from '../../util/collections.ts';
import type { Edit } from '../../util/spans.ts';
import { findingsIn, textFileOf, toEditorDiagnostic } from './diagnostics.ts';
import type { OpenFile } from './open-file.ts';
import { suppressInFile, suppressOnLine } from './suppress.ts';

/** Each suppression is tried out by parsing the file again, and a selection may hold hundreds of findings. */
const MOST_SUPPRESSIONS = 10;

/** The fixes, then the suppressions, for the findings on the lines of `range`. */
export function actionsAt(audit: Audit, file: OpenFile, range: Range, takesVersions: boolean): CodeAction[] {
  const { uri, version } = file.document;
  const findings = findingsIn(audit, file).filter(({ line }) => line > range.start.line && line <= range.end.line + 1);

  const action = (finding: (typeof findings)[number], title: string, made: Edit[], isPreferred = false) => {
    const edits = made.length > 0 && file.textEdits(finding.source, made);
    if (!edits) return [];
    const edit = takesVersions
      ? { documentChanges: [{ textDocument: { uri, version }, edits }] }
      : { changes: { [uri]: edits } };
    const diagnostics = [toEditorDiagnostic(audit, finding, file)];
    return [{ title: printable(title), kind: 'quickfix', diagnostics, isPreferred, edit }];
  };

  const fixes = findings.flatMap((finding) => {
    const { fix, remedy } = finding;
    return fix ? action(finding, `${fix.isSafe ? 'Fix' : 'Unsafe fix'}: ${remedy}`, fix.edits, fix.isSafe) : [];
  });

  // In imported code or data, a Markdown comment would be a syntax error.
  const textFile = textFileOf(audit, file);
  if (!textFile?.isProse) return fixes;
  const { document } = textFile;
  const inLines = findings.filter(({ excerpt }) => excerpt);
  const forLines = uniqueBy(inLines, ({ rule, line }) => `${rule} ${line}`)
    .slice(0, MOST_SUPPRESSIONS)
    .flatMap((one) => action(one, `Suppress ${one.rule} on this line`, suppressOnLine(document, one.rule, one.line)));
  const forFile = uniqueBy(findings, ({ rule }) => rule)
    .slice(0, MOST_SUPPRESSIONS)
    .flatMap((one) => action(one, `Suppress ${one.rule} in this file`, suppressInFile(document, one.rule)));
  return [...fixes, ...forLines, ...forFile];
}
