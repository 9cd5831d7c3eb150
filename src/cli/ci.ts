import { appendFileSync } from 'node:fs';
import { type Audit, runAudit } from '../engine/audit.ts';
import type { Diagnostic } from '../engine/findings.ts';
import { Workspace } from '../engine/workspace.ts';
import { ApiError } from '../github/api.ts';
import { findBase } from '../github/base.ts';
import { COMMENT_CHARACTERS, markerFor, publishComment } from '../github/comment.ts';
import { type Run, readRun } from '../github/run.ts';
import { renderAnnotations, repositoryPath, withoutCommands } from '../report/annotations.ts';
import { type MarkdownOptions, renderMarkdown } from '../report/markdown.ts';
import { encodePath, renderSarif } from '../report/sarif.ts';
import { renderTerminal } from '../report/terminal.ts';
import { terminalOf } from '../report/terminal-text.ts';
import { below } from '../tree/paths.ts';
import { causeOf, systemCause } from '../util/errors.ts';
import { type Command, MODEL_FLAGS } from './command.ts';
import { print, tell } from './io.ts';
import { saveReport } from './save.ts';

const SUMMARY_BYTES = 1_000_000;

function markdownOf({ result, diagnostics, project }: Audit, run: Run, options: MarkdownOptions): string {
  const blob = `${run.serverUrl}/${run.repository}/blob/${run.commit}`;
  const linkTo = (finding: Diagnostic) =>
    `${blob}/${encodePath(repositoryPath(finding, project) ?? '')}?plain=1#L${finding.line}`;
  return renderMarkdown(result, diagnostics, { linkTo, ...options });
}

/** Returns why there is no comment, if there should have been one. The exit code never depends on it. */
async function comment(audit: Audit, run: Run, folder: string, token: string | undefined): Promise<string | undefined> {
  if (!run.pullRequest) return undefined;
  const shouldOpen = audit.result.summary.errors + audit.result.summary.warnings > 0;
  if (!token) return shouldOpen ? 'GITHUB_TOKEN is not set' : undefined;
  const marker = markerFor(folder);
  const render = (hadFindings: boolean) =>
    markdownOf(audit, run, { hadFindings, mostBytes: COMMENT_CHARACTERS - marker.length - 1 });
  try {
    const outcome = await publishComment(run, run.pullRequest, token, { marker, shouldOpen, render });
    if (outcome !== 'none')
      tell(`The comment on the pull request was ${outcome === 'unchanged' ? 'up to date' : outcome}.`);
    return undefined;
  } catch (error) {
    const isReadOnly = error instanceof ApiError && error.isForbidden;
    return isReadOnly
      ? 'the token is read-only, as it is for a fork or without the permission pull-requests: write'
      : causeOf(error);
  }
}

function appendTo(variable: string, text: string): void {
  const path = process.env[variable];
  try {
    if (path) appendFileSync(path, text);
  } catch (error) {
    tell(`cannot write to ${variable}: ${systemCause(error)}`);
  }
}

export const ciCommand: Command = {
  usage: 'ci',
  description: 'Audit a pull request in GitHub Actions, with annotations, a summary and one comment',
  flags: [
    ['--fail-on <level>', 'error (the default), warning or never'],
    ['--comment <switch>', 'true (the default) or false'],
    ['--sarif <file>', 'Also write all findings, old and new, as SARIF'],
    ...MODEL_FLAGS.filter(([syntax]) => !syntax.startsWith('--scope')),
  ],
  async run(_, flags) {
    const failOn = flags.choice('fail-on', ['error', 'warning', 'never']);
    const wantsComment = flags.choice('comment', ['true', 'false']) === 'true';
    const token = process.env.GITHUB_TOKEN?.trim() || undefined;
    const run = readRun(process.env);
    const workspace = new Workspace({ scope: 'project' });
    const comparison = run.pullRequest && { commit: await findBase(workspace, run, run.pullRequest, token) };
    const { root, workingFolder } = workspace;
    const { config, claudeVersion } = flags.common;
    const audit = await runAudit({
      cwd: root,
      paths: [workingFolder],
      scope: 'project',
      comparison,
      claudeVersion,
      config: config && workspace.resolve(config),
      skipAges: true,
    });
    const { result, diagnostics, project } = audit;
    const { errors, warnings, launchTokens } = result.summary;

    // Unwrapped, no line can start with a repository's text, and so none can be a workflow command.
    print(withoutCommands(renderTerminal(result, diagnostics, terminalOf(false, Infinity))));
    print(renderAnnotations(diagnostics, project));
    const sarif = flags.text('sarif');
    if (sarif) saveReport(sarif, renderSarif(audit.standing, project), root);
    const outputs = {
      errors,
      warnings,
      'launch-tokens': launchTokens,
      'launch-tokens-change': launchTokens - (result.change?.launchTokens.before ?? launchTokens),
    };
    appendTo(
      'GITHUB_OUTPUT',
      Object.entries(outputs)
        .map(([name, value]) => `${name}=${value}\n`)
        .join(''),
    );

    const obstacle = wantsComment ? await comment(audit, run, below(root, workingFolder) ?? '', token) : undefined;
    if (obstacle) result.notices.push(`The comment could not be written, so see the job summary: ${obstacle}.`);
    for (const notice of result.notices) tell(notice);
    appendTo('GITHUB_STEP_SUMMARY', markdownOf(audit, run, { mostBytes: SUMMARY_BYTES }));
    return failOn !== 'never' && errors + (failOn === 'warning' ? warnings : 0) > 0 ? 1 : 0;
  },
};
