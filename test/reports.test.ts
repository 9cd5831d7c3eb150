// Whole reports, so that any change of wording or layout shows in review. `npx vitest run -u` rewrites them.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { exampleProject, project, scoped } from './support/project.ts';
import { githubToken } from './support/tokens.ts';

const PASSAGE =
  'Every handler checks its input before it touches the database, returns a typed error when the check fails, and writes one structured log line that carries the request id.\n';

/** Memory that was true until the code moved on. */
const DRIFT = [
  {
    'CLAUDE.md': [
      '# Ferry',
      '',
      'Timetables and tickets, built on React 18.',
      '',
      '@docs/style.md',
      '',
      '- Logins are in `src/auth/login.ts`, and fares in `src/fares.ts`.',
      '- Prices come from `computeFare()`.',
      '- Run `npm run lint` and `make deploy`.',
      '- See [the runbook](docs/runbook.md).',
      '',
    ].join('\n'),
    '.claude/rules/api.md': scoped(['server/**', 'src/auth/**']),
    '.claude/rules/web.md': scoped('web/**', 'Give each control a label.\n'),
    'package.json': '{"scripts":{"lint":"x","test":"x"},"dependencies":{"react":"^18.2.0"}}',
    Makefile: 'deploy:\n\ttrue\n',
    'docs/style.md': 'Amounts are integer cents.\n',
    'docs/runbook.md': 'Restart the queue first.\n',
    'server/routes.ts': 'export const routes = [];\n',
    'src/auth/login.ts': 'export function logIn() {}\n',
    'src/fares.ts': 'export function computeFare() {}\n',
    'web/app.tsx': 'export const App = 1;\n',
  },
  {
    'package.json': '{"scripts":{"lint:js":"x","test":"x"},"dependencies":{"react":"^19.1.0"}}',
    Makefile: 'ship:\n\ttrue\n',
    'docs/style.md': null,
    'docs/code-style.md': 'Amounts are integer cents.\n',
    'docs/runbook.md': null,
    server: null,
    'api/routes.ts': 'export const routes = [];\n',
    'src/auth': null,
    'src/session/login.ts': 'export function logIn() {}\n',
    'src/fares.ts': null,
    'web/app.tsx': 'export const App = 2;\n',
  },
];

/**
 * Memory that does not load as its author meant. No finding is in a file outside the project: its absolute path would
 * sort and wrap differently on each system.
 */
const MISTAKES = {
  'CLAUDE.md': [
    '# Ferry',
    '',
    'Always use 2 spaces for indentation.',
    '',
    'See @docs/guide and (@docs/guide.md), and 詳細は @docs/設計.md',
    '',
    `Deploy with ${githubToken()}`,
    '',
    '<!-- memlint-disable-next-line stale-path -->',
    'Keep a commit to one subject.',
    '',
  ].join('\n'),
  'AGENTS.md': 'Timetables are stored in UTC.\n',
  '.claude/rules/cursor.md': '---\nglobs: "src/**"\n---\nName each route.\n',
  '.claude/rules/dot.md': scoped('./src/**', 'Keep handlers short.\n'),
  '.claude/rules/handlers.md': `${PASSAGE}\nRetry five times.\n`,
  '.claude/rules/not.md': scoped(['src/**', '!**/*.test.ts'], 'Export by name.\n'),
  'docs/guide.md': 'A guide.\n',
  'src/a.ts': '',
  'src/a.test.ts': '',
  'src/CLAUDE.md': '<<<<<<< HEAD\nRetry twice.\n=======\nRetry once.\n>>>>>>> retries\n',
  'web/CLAUDE.md': `# Web\n\n## Pages\n\n${'- A page\n'.repeat(200)}`,
  '~/.claude/CLAUDE.md': 'Use tabs.\n',
  '~/.claude/rules/handlers.md': `${PASSAGE}\nRetry three times.\n`,
  '.claude/agent-memory/mate/MEMORY.md': '- [Deploys](deploys.md)\n',
  '.claude/agent-memory/mate/tides.md': 'Tides matter.\n',
};

const WORDY = {
  'CLAUDE.md': [
    '# Ferry',
    '',
    '- Write clean code.',
    '- Never use `any`.',
    '- Always run `npm test` before committing.',
    '- Use single quotes',
    '',
    'We have 412 tests. On 2024-03-12 we migrated from Jest to Vitest.',
    '',
    '## References',
    '',
    '- docs/guide.md',
    '',
  ].join('\n'),
  '.claude/rules/schema.md': '# Schema (`db/`)\n\nIndex each key.\n',
  '.prettierrc': '{}\n',
  'db/a.sql': '',
  'docs/guide.md': 'A guide.\n',
  'src/a.ts': '',
};

describe.each([
  ['example', exampleProject, []],
  ['drift', () => project({}, { history: DRIFT }), ['--deep']],
  ['change', () => project({ 'web/CLAUDE.md': '@pages.md\n' }, { history: DRIFT }), ['--since', 'HEAD~1']],
  ['mistakes', () => project(MISTAKES), []],
  ['advice', () => project(WORDY), ['--advice']],
])('the report on %s', (name, makeProject, args) => {
  test.each([
    ['text', 'txt'],
    ['markdown', 'md'],
    ['json', 'json'],
  ])('as %s', async (format, extension) => {
    // Freshness depends on today's date. The commits are from the first of January.
    vi.setSystemTime('2026-04-01T12:00:00Z');
    onTestFinished(() => vi.useRealTimers());
    const { run, root } = makeProject();
    const { stdout, stderr } = await run([...args, '--format', format], { env: { COLUMNS: '100' } });
    const report = (stdout + stderr).replaceAll(root.replaceAll('\\', '/'), '{ROOT}');
    await expect(report).toMatchFileSnapshot(`../fixtures/reports/${name}.${extension}`);
  });
});
