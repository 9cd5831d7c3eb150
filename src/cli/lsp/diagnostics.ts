import { pathToFileURL } from 'node:url';
import type { DiagnosticSeverity, Diagnostic as EditorDiagnostic } from 'vscode-languageserver';
import type { Audit } from '../../commands/audit/audit.ts';
import { type Diagnostic, isOldNote } from '../../engine/findings.ts';
import type { TextFile } from '../../memory/memory-file.ts';
import { placesOfPins } from '../../report/pin-places.ts';
import { printable } from '../../report/terminal-text.ts';
import type { Severity } from '../../types.ts';
import { uniqueBy } from '../../util/collections.ts';
import type { OpenFile } from './open-file.ts';

const SEVERITIES: Record<Severity, DiagnosticSeverity> = { error: 1, warning: 2, info: 3 };
const HINT = 4;

export const textFileOf = ({ memory, workspace }: Audit, { realPath }: OpenFile): TextFile | undefined =>
  memory.analysed.find((file) => workspace.spelling.isSame(file.realPath, realPath));

/** A file that loads under several names may have the same finding under each. */
export const findingsIn = ({ diagnostics, workspace: { spelling } }: Audit, file: OpenFile): Diagnostic[] =>
  uniqueBy(
    diagnostics.filter(
      ({ path, realPath }) => spelling.isSame(realPath, file.realPath) || spelling.isSame(path, file.path),
    ),
    ({ rule, line, column, message, cause }) => [rule, line, column, message, cause].join('\0'),
  );

export function toEditorDiagnostic({ project }: Audit, finding: Diagnostic, file: OpenFile): EditorDiagnostic {
  const { line, column, message, cause, notes, remedy } = finding;
  // A finding about the whole file marks its first line, since an empty range is easy to miss.
  const endColumn = finding.excerpt ? finding.endColumn : (file.text.match(/^.*/)?.[0].length ?? 0) + 1;
  const relatedInformation = placesOfPins(finding, project).map((pin) => {
    const start = { line: pin.line - 1, character: 0 };
    const uri = pathToFileURL(project.absolute(pin.path)).href;
    return { location: { uri, range: { start, end: start } }, message: printable(pin.text) };
  });
  return {
    range: { start: file.positionAt(line, column), end: file.positionAt(line, endColumn) },
    severity: isOldNote(finding) ? HINT : SEVERITIES[finding.severity],
    code: finding.rule,
    source: 'memlint',
    message: [message, `cause: ${cause}`, ...notes.map((note) => `note: ${note}`), `fix: ${remedy}`]
      .map(printable)
      .join('\n'),
    ...(relatedInformation.length > 0 && { relatedInformation }),
  };
}

export const diagnosticsOf = (audit: Audit, file: OpenFile): EditorDiagnostic[] =>
  findingsIn(audit, file).map((finding) => toEditorDiagnostic(audit, finding, file));
