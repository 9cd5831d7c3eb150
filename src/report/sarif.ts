import { createHash } from 'node:crypto';
import { pathToFileURL } from 'node:url';
import { version } from '../../package.json';
import { RULES } from '../../rules/index.ts';
import type { Diagnostic } from '../engine/findings.ts';
import type { Project } from '../project/project.ts';
import { repositoryPath } from './annotations.ts';
import { renderJson } from './json.ts';

const LEVELS = { error: 'error', warning: 'warning', info: 'note' } as const;

export const encodePath = (path: string): string =>
  Buffer.from(path)
    .toString()
    .split('/')
    .map(encodeURIComponent)
    .join('/')
    .replace(/[()!*']/g, (found) => `%${found.charCodeAt(0).toString(16).toUpperCase()}`);

/** In a SARIF message, brackets make links and braces make placeholders. */
const plain = (text: string) => text.replace(/[\\[\]]/g, '\\$&').replace(/\{\d+\}/g, '{$&}');

export function renderSarif(diagnostics: readonly Diagnostic[], project: Project): string {
  const seen = new Map<string, number>();
  const results = diagnostics.map((finding) => {
    const { rule, severity, line, column, endColumn, value, message, cause, remedy } = finding;
    const path = repositoryPath(finding, project);
    // No line number goes in, so a finding keeps its fingerprint when it moves.
    const hash = createHash('sha256')
      .update(`${rule}\0${path ?? finding.file}\0${value}`)
      .digest('hex')
      .slice(0, 32);
    seen.set(hash, (seen.get(hash) ?? 0) + 1);
    const artifactLocation =
      path === undefined
        ? { uri: pathToFileURL(finding.path).href }
        : { uri: encodePath(path), uriBaseId: '%SRCROOT%' };
    return {
      ruleId: rule,
      ruleIndex: RULES.findIndex(({ id }) => id === rule),
      level: LEVELS[severity],
      message: { text: plain(`${message}. Cause: ${cause}. Fix: ${remedy}.`) },
      locations: [
        { physicalLocation: { artifactLocation, region: { startLine: line, startColumn: column, endColumn } } },
      ],
      partialFingerprints: { 'memlint/v1': `${hash}:${seen.get(hash)}` },
    };
  });
  const rules = RULES.map(({ id, summary, explanation, severity }) => ({
    id,
    shortDescription: { text: summary },
    fullDescription: { text: (explanation.split('\n\n', 1)[0] ?? '').replaceAll('\n', ' ') },
    help: { text: explanation, markdown: explanation },
    defaultConfiguration: { level: LEVELS[severity] },
  }));
  return renderJson({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver: { name: 'memlint', version, rules } }, columnKind: 'utf16CodeUnits', results }],
  });
}
