import { appendFileSync } from 'node:fs';
import type { Audit } from '../commands/audit/audit.ts';
import { type Diagnostic, needsAttention } from '../engine/findings.ts';
import { Workspace } from '../engine/workspace.ts';
import { ApiError } from '../github/api.ts';
import { auditRun, requestOf } from '../github/audit-run.ts';
import { type PreparedCheckout, prepareCheckout } from '../github/checkout.ts';
import { COMMENT_CHARACTERS, markerFor, publishComment } from '../github/comment.ts';
import { pullRequestsOf } from '../github/forks.ts';
import { linesInHead } from '../github/head-lines.ts';
import { type Run, readRun } from '../github/run.ts';
import { renderAnnotations, repositoryPath, withoutCommands } from '../report/annotations.ts';
import { type MarkdownOptions, renderMarkdown } from '../report/markdown.ts';
import { encodePath, renderSarif } from '../report/sarif.ts';
import { renderTerminal } from '../report/terminal.ts';
import { terminalOf } from '../report/terminal-text.ts';
import { causeOf, systemCause } from '../util/errors.ts';
import { below } from '../util/paths.ts';
import { type Command, MODEL_FLAGS } from './command.ts';
import type { Flags } from './flags.ts';
import { print, tell } from './io.ts';
import { reviewPullRequest } from './review/pull-request.ts';
import { budgetOf, DEFAULT_BUDGET_USD, type Spending } from './review/run.ts';
import { saveReport } from './save.ts';

const SUMMARY_BYTES = 1_000_000;

/** The findings on the lines where GitHub shows them, with a link to each. */
interface Placed {
  findings: Diagnostic[];
  linkTo(finding: Diagnostic): string;
}

async function place(audit: Audit, run: Run, checkout: PreparedCheckout | undefined): Promise<Placed> {
  const { diagnostics, project, result } = audit;
  const audited = checkout?.audited ?? run.commit ?? 'HEAD';
  const head = run.pullRequest?.headCommit ?? audited;
  const lines =
    checkout && head !== audited && diagnostics.length > 0
      ? await linesInHead(checkout, head, project, diagnostics).catch((error: unknown) => {
          result.notices.push(`Line numbers are those of the test merge: ${causeOf(error)}.`);
        })
      : undefined;
  const commits = new Map(
    diagnostics.map((finding) => {
      const line = lines?.get(finding);
      return line ? [{ ...finding, line }, head] : [finding, audited];
    }),
  );
  const linkTo = (finding: Diagnostic) => {
    const path = encodePath(repositoryPath(finding, project) ?? '');
    return `${run.serverUrl}/${run.repository}/blob/${commits.get(finding)}/${path}?plain=1#L${finding.line}`;
  };
  return { findings: [...commits.keys()], linkTo };
}

type Render = (options: MarkdownOptions) => string;

/** Returns why there is no comment, if there should have been one. The exit code never depends on it. */
async function comment(
  audit: Audit,
  markdown: Render,
  run: Run,
  folder: string,
  token: string | undefined,
): Promise<string | undefined> {
  if (!run.pullRequest) return undefined;
  const shouldOpen = audit.counted.some(needsAttention);
  if (!token) return shouldOpen ? 'GITHUB_TOKEN is not set' : undefined;
  const marker = markerFor(folder);
  const render = (hadFindings: boolean) => markdown({ hadFindings, mostBytes: COMMENT_CHARACTERS - marker.length - 1 });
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

interface Settings {
  flags: Flags;
  token: string | undefined;
  wantsComment: boolean;
  review: Spending | undefined;
  summaryBytes: number;
}

/** Audits one change, or the whole project, and reports on it in all the ways that GitHub has. */
async function report(run: Run, { flags, token, wantsComment, review, summaryBytes }: Settings): Promise<Audit> {
  const workspace = new Workspace({ scope: 'project' });
  const checkout = await prepareCheckout(workspace, run, token);
  const request = requestOf(workspace, checkout, flags.common);
  // The audit then finds the verdicts in the record.
  const reviewed = review && checkout ? await reviewPullRequest(run, checkout, request, review, token) : [];
  const audit = await auditRun(run, workspace, checkout, request);
  const { result, diagnostics, project } = audit;
  result.notices.unshift(...reviewed);
  const { errors, warnings, launchTokens } = result.summary;
  const { findings, linkTo } = await place(audit, run, checkout);
  const markdown: Render = (options) => renderMarkdown(result, findings, { linkTo, ...options });

  // Lines are not wrapped, so none starts with the repository's text, which could pose as a workflow command.
  print(withoutCommands(renderTerminal(result, diagnostics, terminalOf(false, Infinity), true)));
  // A workflow_run belongs to the default branch, whose lines these are not.
  if (!run.fork) print(renderAnnotations(findings, project));
  const sarif = flags.text('sarif');
  // The event was read before the audit began.
  if (process.env.GITHUB_EVENT_PATH)
    audit.workspace.consulted.contents.add(workspace.resolve(process.env.GITHUB_EVENT_PATH));
  if (sarif) await saveReport(sarif, renderSarif(audit.standing, project), audit);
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

  const folder = below(workspace.root, workspace.workingFolder) ?? '';
  const obstacle = wantsComment ? await comment(audit, markdown, run, folder, token) : undefined;
  if (obstacle) result.notices.push(`The comment could not be written, so see the job summary: ${obstacle}.`);
  for (const notice of result.notices) tell(notice);
  appendTo('GITHUB_STEP_SUMMARY', markdown({ mostBytes: summaryBytes }));
  return audit;
}

export const ciCommand: Command = {
  usage: 'ci',
  description: 'Audit a pull request in GitHub Actions, with annotations, a summary and one comment',
  flags: [
    ['--fail-on <level>', 'error (the default), warning or never'],
    ['--comment <switch>', 'true (the default) or false'],
    ['--sarif <file>', 'Also write all findings, old and new, as SARIF'],
    ['--review <switch>', 'true has your Claude Code review what the pull request touches (default: false)'],
    ['--review-model <model>', 'The model for that review'],
    ['--review-budget-usd <dollars>', `The most that it may spend (default: ${DEFAULT_BUDGET_USD})`],
    ...MODEL_FLAGS.filter(([syntax]) => !syntax.startsWith('--scope')),
  ],
  async run(_, flags) {
    const failOn = flags.choice('fail-on', ['error', 'warning', 'never']);
    const wantsComment = flags.choice('comment', ['true', 'false']) === 'true';
    const review =
      flags.choice('review', ['false', 'true']) === 'true'
        ? { model: flags.text('review-model'), budgetUsd: budgetOf(flags, 'review-budget-usd') }
        : undefined;
    const token = process.env.GITHUB_TOKEN?.trim() || undefined;
    const run = readRun(process.env);
    const exitCodeOf = async (one: Run, summaryBytes: number) => {
      const { errors, warnings } = (await report(one, { flags, token, wantsComment, review, summaryBytes })).result
        .summary;
      return failOn !== 'never' && errors + (failOn === 'warning' ? warnings : 0) > 0 ? 1 : 0;
    };
    if (run.fork === undefined) return exitCodeOf(run, SUMMARY_BYTES);

    const pullRequests = run.fork ? await pullRequestsOf(run, run.fork, token) : [];
    if (pullRequests.length === 0) tell("The fork's branch has no open pull request, so nothing was audited.");
    let worst = 0;
    for (const pullRequest of pullRequests) {
      tell(`Auditing pull request #${pullRequest.number}.`);
      appendTo('GITHUB_STEP_SUMMARY', `\n## Pull request #${pullRequest.number}\n\n`);
      const one = { ...run, change: pullRequest, pullRequest };
      // One that cannot be audited must not cost the others their comments.
      const code = await exitCodeOf(one, SUMMARY_BYTES / pullRequests.length).catch((error: unknown) => {
        tell(causeOf(error));
        return 2;
      });
      worst = Math.max(worst, code);
    }
    return worst;
  },
};
