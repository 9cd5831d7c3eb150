import type { Audit } from '../commands/audit/audit.ts';
import { auditWithTriedFixes } from '../commands/audit/fix-plan.ts';
import { isSpent } from '../commands/audit/narrowing.ts';
import { Auditor, type AuditorOptions } from '../commands/auditor.ts';
import { applyBaseline, type Baseline, baselineEntries, formatBaseline } from '../engine/baseline.ts';
import { renderAnnotations } from '../report/annotations.ts';
import { renderHtml } from '../report/html/page.ts';
import { describeReview } from '../report/html/review.ts';
import { renderJson } from '../report/json.ts';
import { renderMarkdown } from '../report/markdown.ts';
import { renderSarif } from '../report/sarif.ts';
import { renderScorecard } from '../report/scorecard.ts';
import { cleanLine, countsOf, renderTerminal } from '../report/terminal.ts';
import { type Terminal, terminalOf } from '../report/terminal-text.ts';
import type { AuditOptions } from '../types.ts';
import { sum } from '../util/collections.ts';
import { count } from '../util/words.ts';
import { ALL_PROJECTS_FLAG, auditAllProjects } from './all-projects.ts';
import { cacheFolderFor } from './cache.ts';
import { ADD_DIR_FLAG, type Command, MODEL_FLAGS } from './command.ts';
import { fix, previewFixes } from './fix.ts';
import type { Flags } from './flags.ts';
import { currentTerminal, print, tell, withProgress } from './io.ts';
import { formatHintFor } from './output-hint.ts';
import { keepRecord } from './quick/after-audit.ts';
import { PLAIN_FLAGS } from './quick/plain-flags.ts';
import { saveBaseline, saveReport } from './save.ts';

const FORMATS = {
  text: ({ result, diagnostics }: Audit, terminal: Terminal, isVerbose: boolean) =>
    renderTerminal(result, diagnostics, terminal, isVerbose),
  json: ({ result }: Audit) => renderJson(result),
  markdown: ({ result, diagnostics }: Audit, _: Terminal, isVerbose: boolean) =>
    renderMarkdown(result, diagnostics, { isVerbose }),
  github: ({ diagnostics, project }: Audit) => renderAnnotations(diagnostics, project),
  html: async (audit: Audit) => renderHtml({ ...audit, review: await describeReview(audit) }),
  sarif: ({ diagnostics, project }: Audit) => renderSarif(diagnostics, project),
};
type Format = keyof typeof FORMATS;
const FORMAT_NAMES = Object.keys(FORMATS) as [Format, ...Format[]];

function ruleLevels(flags: Flags): AuditOptions['rules'] {
  const pairs = flags.all('rule').map((text) => {
    const [, id, level] = /^([^=]+)=(.*)$/.exec(text) ?? [];
    if (!id) throw new Error(`--rule takes ID=LEVEL, such as file-length=off, not "${text}"`);
    return [id, level === 'warn' ? 'warning' : level];
  });
  return Object.fromEntries(pairs);
}

function requestOf(paths: string[], flags: Flags, showsFreshness: boolean): AuditorOptions {
  const [quiet, deep, advice, staged, isWritingBaseline] = ['quiet', 'deep', 'advice', 'staged', 'write-baseline'].map(
    (name) => flags.isSet(name),
  );
  const since = flags.text('since');
  if (
    isWritingBaseline &&
    (paths.length > 0 || staged || since !== undefined || flags.isSet('ignore-baseline') || flags.isSet('dry-run'))
  ) {
    throw new Error(
      '--write-baseline stores the findings of the whole project, so it takes no paths, --since, --staged, --ignore-baseline or --dry-run',
    );
  }
  const baseline = flags.isSet('ignore-baseline') ? false : flags.text('baseline');
  return {
    ...flags.common,
    paths,
    rules: ruleLevels(flags),
    quiet,
    deep,
    advice,
    since,
    staged,
    baseline,
    isWritingBaseline,
    skipAges: !showsFreshness,
  };
}

async function writeBaseline(audit: Audit, baseline: Baseline): Promise<void> {
  const { all, project } = audit;
  const unjudged = applyBaseline(baseline, all, project).unused.filter((entry) => !isSpent(audit, audit.config, entry));
  const entries = baselineEntries(all, project, unjudged);
  await saveBaseline(baseline.path, formatBaseline(entries), audit);
  tell(
    `Stored ${count(
      sum(entries, (entry) => entry.count),
      'finding',
    )} in ${baseline.name}. Commit it; later runs report only new ones.`,
  );
}

/** Gives the exit code. */
async function report(audit: Audit, request: AuditorOptions, flags: Flags, mostWarnings: number): Promise<number> {
  const [format, output] = [flags.choice('format', FORMAT_NAMES), flags.text('output')];
  const { notices, summary } = audit.result;
  if (!request.quiet) for (const notice of notices) tell(notice);
  else if (notices.length > 0)
    tell(`--quiet hides ${count(notices.length, 'notice')}, such as what could not be checked.`);
  if (request.isWritingBaseline && audit.baseline) {
    await writeBaseline(audit, audit.baseline);
    return 0;
  }
  const render = flags.isSet('scorecard') && format === 'text' ? renderScorecard : FORMATS[format];
  if (output !== undefined) {
    await saveReport(output, await render(audit, terminalOf(false, Infinity), true), audit);
    tell(`Wrote ${output}: ${countsOf(summary) || 'no problems'}.`);
    const hint = flags.text('format') === undefined && formatHintFor(output);
    if (hint) tell(hint);
  } else if (!flags.isSet('dry-run')) {
    const isVerbose = flags.isSet('verbose');
    // pre-commit sets this variable for its hooks.
    const isHook = render === FORMATS.text && !isVerbose && (request.staged || process.env.PRE_COMMIT);
    print((isHook && cleanLine(audit.result)) || (await render(audit, currentTerminal(), isVerbose)));
  }
  return summary.errors > 0 || summary.warnings > mostWarnings ? 1 : 0;
}

export const auditCommand: Command = {
  usage: 'audit [...paths]',
  description: 'Check the memory files of a project (the default command)',
  flags: [
    ['--format <format>', FORMAT_NAMES.join(', ')],
    ['--output <file>', 'Write the report to a file'],
    ['--scorecard', 'Show how fresh each file is; for one file, each check'],
    ['--quiet', 'Report errors only'],
    ['--verbose', 'Show every finding in full, however long the report gets'],
    ['--max-warnings <count>', 'Exit 1 when there are more warnings than this'],
    ['--since <ref>', 'Report only what is new since the merge base with this ref'],
    ['--staged', 'Report only what the staged changes add'],
    ['--fix', 'Apply the safe fixes'],
    ['--unsafe-fixes', 'With --fix: also apply the fixes that are a guess'],
    ['--dry-run', 'With --fix: print a diff, and write nothing'],
    ['--write-baseline', "Accept today's findings, so that later runs report only new ones"],
    ['--baseline <file>', 'A baseline, in place of .memlint-baseline.json'],
    ['--ignore-baseline', 'Report the findings in the baseline too'],
    ['--rule <id=level>', 'Set a rule to off, info, warning or error; may be repeated'],
    ['--deep', 'Also run the rules that read all source text'],
    ['--advice', 'Also run the advice rules'],
    ['--no-cache', 'Neither read nor write the cache'],
    ALL_PROJECTS_FLAG,
    ...MODEL_FLAGS,
    ADD_DIR_FLAG,
  ],
  async run(paths, flags) {
    if (flags.isSet('all-projects')) return auditAllProjects(paths, flags, auditCommand.flags, ruleLevels(flags));
    const [format, output] = [flags.choice('format', FORMAT_NAMES), flags.text('output')];
    const mostWarnings = flags.wholeNumber('max-warnings') ?? Infinity;
    const [isFix, isUnsafe = false, isDryRun, scorecard] = ['fix', 'unsafe-fixes', 'dry-run', 'scorecard'].map((name) =>
      flags.isSet(name),
    );
    if (!isFix && (isUnsafe || isDryRun))
      throw new Error(`${isUnsafe ? '--unsafe-fixes' : '--dry-run'} goes with --fix`);
    if (isDryRun && format !== 'text' && output === undefined)
      throw new Error(`--dry-run prints a diff, so --format ${format} needs --output`);
    const request = requestOf(paths, flags, !!scorecard || /json|html/.test(format));
    const onlyAudit = (options: AuditorOptions) =>
      format === 'text' || format === 'markdown' ? auditWithTriedFixes(options) : new Auditor(options).audit();
    const start = isDryRun ? previewFixes : isFix ? fix : onlyAudit;
    const cache = flags.isSet('no-cache') ? {} : { cacheFolderFor };
    const audit = await withProgress((progress) => start({ ...request, ...cache, progress }, isUnsafe));
    try {
      const isPlain = request.staged && paths.length === 0 && flags.hasOnly(PLAIN_FLAGS);
      const quickAnswer = isPlain && keepRecord(audit);
      if (!quickAnswer) return await report(audit, request, flags, mostWarnings);
      print(quickAnswer);
      return 0;
    } finally {
      // A report may work out more facts, such as the tokens of each file.
      audit.workspace.cache.save();
    }
  },
};
