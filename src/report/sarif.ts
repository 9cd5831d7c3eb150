import { createHash } from 'node:crypto';
import { pathToFileURL } from 'node:url';
import { version } from '../../package.json';
import { RULES } from '../../rules/index.ts';
import type { Diagnostic } from '../engine/findings.ts';
import type { Project } from '../repository/project.ts';
import { groupBy } from '../util/collections.ts';
import { shorten } from '../util/words.ts';
import { partsOf, repositoryPath } from './annotations.ts';
import { renderJson } from './json.ts';
import { lineHashes } from './line-hash.ts';
import { placesOfPins } from './pin-places.ts';

const LEVELS = { error: 'error', warning: 'warning', info: 'note' } as const;
const PROBLEM_SEVERITIES = { error: 'error', warning: 'warning', info: 'recommendation' } as const;
/** GitHub's limit. */
const LONGEST_DESCRIPTION = 1000;

export const encodePath = (path: string): string =>
  Buffer.from(path)
    .toString()
    .split('/')
    .map(encodeURIComponent)
    .join('/')
    .replace(/[()!*']/g, (found) => `%${found.charCodeAt(0).toString(16).toUpperCase()}`);

/** In a SARIF message, brackets make links and braces make placeholders. */
const plain = (text: string) => text.replace(/[\\[\]]/g, '\\$&').replace(/\{\d+\}/g, '{$&}');

/** The one fingerprint that GitHub reads. The text of a personal file stays out of it. */
function githubFingerprints(diagnostics: readonly Diagnostic[], project: Project): Map<Diagnostic, string> {
  const fingerprints = new Map<Diagnostic, string>();
  for (const [path, findings] of groupBy(diagnostics, ({ realPath }) => realPath)) {
    if (project.isUnlisted(path) || project.tree.textOf(path) === undefined) continue;
    const lastLine = findings.reduce((last, { line }) => Math.max(last, line), 1);
    const hashes = lineHashes(project.tree.read(path).toString(), lastLine);
    // GitHub merges findings of one rule that share a fingerprint, so only the first on a line gets the hash of that line.
    for (const [first] of groupBy(findings, ({ rule, line }) => `${rule} ${line}`).values()) {
      const hash = first && hashes[first.line - 1];
      if (hash) fingerprints.set(first, hash);
    }
  }
  return fingerprints;
}

export function renderSarif(diagnostics: readonly Diagnostic[], project: Project): string {
  const seen = new Map<string, number>();
  const ofLines = githubFingerprints(diagnostics, project);
  const results = diagnostics.map((finding) => {
    const { rule, severity, line, column, endColumn, value } = finding;
    const path = repositoryPath(finding, project);
    // No line number goes in, so a finding keeps its fingerprint when it moves.
    const hash = createHash('sha256')
      .update(`${rule}\0${path ?? finding.file}\0${value}`)
      .digest('hex')
      .slice(0, 32);
    seen.set(hash, (seen.get(hash) ?? 0) + 1);
    const fingerprint = `${hash}:${seen.get(hash)}`;
    const artifactLocation =
      path === undefined
        ? { uri: pathToFileURL(finding.path).href }
        : { uri: encodePath(path), uriBaseId: '%SRCROOT%' };
    const related = placesOfPins(finding, project).map((pin, id) => ({
      id,
      message: { text: plain(pin.text) },
      physicalLocation: {
        artifactLocation: { uri: encodePath(pin.path), uriBaseId: '%SRCROOT%' },
        region: { startLine: pin.line },
      },
    }));
    return {
      ruleId: rule,
      ruleIndex: RULES.findIndex(({ id }) => id === rule),
      level: LEVELS[severity],
      message: { text: plain(`${partsOf(finding).join('. ')}.`) },
      locations: [
        {
          physicalLocation: {
            artifactLocation,
            region: { startLine: line, startColumn: column, endLine: line, endColumn },
          },
        },
      ],
      ...(related.length > 0 && { relatedLocations: related }),
      partialFingerprints: { primaryLocationLineHash: ofLines.get(finding) ?? fingerprint, 'memlint/v1': fingerprint },
    };
  });
  const rules = RULES.map(({ id, summary, explanation, severity }) => ({
    id,
    shortDescription: { text: summary },
    fullDescription: {
      text: shorten((explanation.split('\n\n', 1)[0] ?? '').replaceAll('\n', ' '), LONGEST_DESCRIPTION),
    },
    help: { text: explanation, markdown: explanation },
    defaultConfiguration: { level: LEVELS[severity] },
    properties: { 'problem.severity': PROBLEM_SEVERITIES[severity] },
  }));
  return renderJson({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver: { name: 'memlint', version, rules } }, columnKind: 'utf16CodeUnits', results }],
  });
}
