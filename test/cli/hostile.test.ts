import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, existsSync, utimesSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { LIMITS } from '../../src/util/limits.ts';
import { isWindows, project, scoped } from '../support/project.ts';
import { CLI } from '../support/run.ts';
import { randomText } from '../support/tokens.ts';

const RULE = '.claude/rules/a.md';
const bomb = Array.from({ length: 12 }, (_, n) => `k${n + 1}: &k${n + 1} [${Array(9).fill(`*k${n}`)}]`).join('\n');

/** The files, and whether they are past a limit. */
const HOSTILE = {
  'one long word': [{ 'CLAUDE.md': 'a'.repeat(500_000) }],
  'one long import': [{ 'CLAUDE.md': `@${'a/'.repeat(250_000)}.md` }],
  'Japanese without spaces': [{ 'CLAUDE.md': '設計を確認してから実装する'.repeat(15_000) }],
  '200,000 list items': [{ 'CLAUDE.md': '- item\n'.repeat(200_000) }, true],
  '9,000 list items, twice': [
    { 'CLAUDE.md': '- use `a/b.ts` @x.md\n'.repeat(9000), [RULE]: '- use `a/b.ts` @x.md\n'.repeat(8000) },
  ],
  '100,000 paragraphs': [{ 'CLAUDE.md': '- a\n\n'.repeat(100_000) }],
  '20,000 nested quotes': [{ 'CLAUDE.md': `${'>'.repeat(20_000)} a\n` }, true],
  '20,000 nested lists': [{ 'CLAUDE.md': `${'- + '.repeat(10_000)}a\n` }, true],
  'unclosed links': [{ 'CLAUDE.md': `@a.md ${'[a]('.repeat(50_000)}` }],
  'unclosed emphasis': [{ 'CLAUDE.md': '*a @b _c\n'.repeat(9000) }],
  'unclosed comments': [{ 'CLAUDE.md': 'a <!-- @b '.repeat(40_000) }],
  'code spans on one line': [{ 'CLAUDE.md': '`a/b.ts` `npm run x` React 1 '.repeat(15_000), 'package.json': '{}' }],
  spaces: [
    {
      'CLAUDE.md': `a${' '.repeat(400_000)}b @c`,
      [RULE]: `---\n${' '.repeat(60_000)}x\n---\n${'\n'.repeat(300_000)}a`,
    },
  ],
  'a 64 MB file': [{ 'CLAUDE.md': { repeat: '0123456789abcde\n', times: 4_194_304 } }, true],
  'forty pairs of braces': [{ [RULE]: scoped('{a,b}'.repeat(40)) }],
  'thirty stars': [
    {
      [RULE]: scoped(`${'*a'.repeat(30)}b`),
      [`${'a'.repeat(100)}/${'a'.repeat(100)}.ts`]: '',
      '.claude/settings.json': JSON.stringify({ claudeMdExcludes: [`**/${'*a'.repeat(30)}b/**`] }),
      [`${'a'.repeat(100)}/CLAUDE.md`]: '@x.md',
    },
  ],
  'a quote that keeps breaking off': [{ 'CLAUDE.md': '> - a\nb\n'.repeat(4500) }, true],
  'ever longer runs of backticks': [
    { 'CLAUDE.md': Array.from({ length: 1000 }, (_, n) => `${'`'.repeat(n + 1)} @a `).join('') },
  ],
  'thousands of keys': [
    { 'CLAUDE.md': Array.from({ length: 8000 }, (_, n) => `API_KEY=${randomText(20)}${n}\n`).join('') },
  ],
  'many double stars': [{ [RULE]: scoped(`${'**/a/'.repeat(30)}b`), [`${'a/'.repeat(60)}c`]: '' }, true],
  'an alias bomb': [{ [RULE]: `---\nk0: &k0 [a]\n${bomb}\npaths: *k12\n---\nText.\n` }, true],
  'deep YAML': [{ [RULE]: `---\npaths: ${'['.repeat(20_000)}\n---\nText.\n` }, true],
  'a special token': [{ 'CLAUDE.md': '<|endoftext|>\n' }],
  'broken settings': [{ '.claude/settings.json': '['.repeat(100_000), '.claude/settings.local.json': 'null' }, true],
};

/** Audits under a 1 GiB heap, beside a plain fault that must still be found. */
async function audit(repo) {
  repo.write({ 'other/CLAUDE.md': '@gone.md\n' });
  const { status, stdout, stderr } = await repo.spawn(['--advice', '--format', 'json'], {
    node: ['--max-old-space-size=1024'],
  });
  expect([status, stderr]).toEqual([1, expect.not.stringMatching(/^\s+at /m)]);
  const { findings } = JSON.parse(stdout);
  expect(findings).toContainEqual(expect.objectContaining({ file: 'other/CLAUDE.md', rule: 'broken-import' }));
  return findings;
}

test.each(Object.entries(HOSTILE))('%s', async (_, [files, isPastLimit = false]) => {
  expect((await audit(project(files))).some(({ rule }) => rule === 'unreadable-file')).toBe(isPastLimit);
});

test('thirty stars for git, which may never finish matching them', async () => {
  const { listingSeconds } = LIMITS;
  LIMITS.listingSeconds = 1;
  onTestFinished(() => Object.assign(LIMITS, { listingSeconds }));
  const repo = project({
    '.gitignore': `${'*a'.repeat(30)}c\n`,
    [`${'a'.repeat(100)}/${'a'.repeat(100)}.ts`]: '',
    'other/CLAUDE.md': '@gone.md\n',
  });
  expect((await repo.audit({ advice: true })).findings).toMatchObject([
    { file: 'other/CLAUDE.md', rule: 'broken-import' },
  ]);
});

describe.skipIf(isWindows)('files that are no files', () => {
  test('devices, pipes and loops are named, and never opened', async () => {
    const repo = project({
      'CLAUDE.md': '@pipe.md\n',
      [RULE]: { symlink: 'b.md' },
      '.claude/rules/b.md': { symlink: 'a.md' },
      '.claude/rules/up': { symlink: '..' },
      'CLAUDE.local.md': { symlink: '/dev/zero' },
      'package.json': { symlink: '/dev/zero' },
      '.claude/settings.json': { symlink: '/dev/zero' },
    });
    execFileSync('mkfifo', [repo.path('pipe.md')]);
    const causes = Object.fromEntries(
      (await audit(repo)).filter(({ severity }) => severity === 'warning').map(({ file, cause }) => [file, cause]),
    );
    expect(causes).toMatchObject({
      'CLAUDE.md': expect.stringContaining('pipe'),
      'CLAUDE.local.md': expect.stringContaining('device'),
      [RULE]: 'its links form a loop',
    });
  });

  test('an unreadable file gets a finding', () => {
    const repo = project({ 'CLAUDE.md': 'Text.\n' }, { git: [] });
    chmodSync(repo.path('CLAUDE.md'), 0);
    chmodSync(repo.root, 0o755);
    // Root may read anything, so it gives up that right once the command is loaded.
    const dropRoot = `const { main } = require(${JSON.stringify(CLI.replace('cli.js', 'core.js'))}); if (process.getuid() === 0) process.setuid(65534); main(['--format', 'json']);`;
    const { stdout } = spawnSync(process.execPath, ['-e', dropRoot], {
      cwd: repo.cwd,
      env: repo.env,
      encoding: 'utf8',
    });
    expect(JSON.parse(stdout).findings).toMatchObject([
      { rule: 'unreadable-file', cause: 'it cannot be read: permission denied' },
    ]);
  });

  test('control characters never reach the terminal', async () => {
    const noise = '\x1b[2J\x07\x9b\u202e';
    const repo = project({
      [`.claude/rules/${noise}\r.md`]: scoped(`gone/${noise}`),
      'CLAUDE.md': `# ${noise}\n@docs/${noise}.md ${noise}\n\n@docs/guide\n`,
      'docs/guide.md': noise,
    });
    const formats = ['text', 'json', 'markdown', 'github', 'sarif', 'html'].map((format) => ['--format', format]);
    for (const args of [
      ...formats,
      ['--scorecard'],
      ['explain', '--text', noise],
      ['--fix', '--unsafe-fixes', '--dry-run'],
      ['budget'],
      ['split', 'CLAUDE.md'],
      [noise],
    ]) {
      const { stdout, stderr } = await repo.run(args);
      // The last one is refused, and only its error is printed.
      expect(stdout === '', args.join(' ')).toBe(args[0] === noise);
      expect(stdout + stderr, args.join(' ')).toMatch(/^[^\x00-\x08\x0b-\x1f\x7f-\x9f\u202e]+$/);
    }
  });

  test("a repository's git configuration runs nothing, and no name is taken for an option", async () => {
    const files = {
      'CLAUDE.md': 'See `--output=ran/old.ts`, `src/old.ts` and `oldName()`.\n',
      '.gitattributes': '* filter=x diff=x\n',
      '-x/CLAUDE.md': 'Text.\n',
    };
    const repo = project(
      {},
      {
        history: [
          { ...files, 'src/old.ts': 'oldName()\n' },
          { 'src/old.ts': null, 'src/new.ts': 'newName()\n' },
        ],
      },
    );
    const keys = [
      'core.fsmonitor',
      'core.pager',
      'core.sshCommand',
      'filter.x.clean',
      'filter.x.smudge',
      'diff.x.textconv',
      'diff.x.command',
      'diff.external',
      'gpg.program',
    ];
    for (const key of keys) repo.git('config', key, `touch "${repo.path('ran')}"; cat`);
    utimesSync(repo.path('src/new.ts'), 1, 1);
    for (const args of [['--deep', '--scorecard'], ['--staged'], ['--since', 'HEAD~1', '--deep'], ['--', '-x']])
      expect((await repo.spawn(args)).status, args.join(' ')).toBe(0);
    expect(existsSync(repo.path('ran'))).toBe(false);
  });

  test('a closed pipe is no crash, and a slow reader gets everything', async () => {
    const repo = project({ 'CLAUDE.md': 'A line of text.\n'.repeat(9000).concat('\n').repeat(4) });
    const piped = (reader) =>
      spawnSync('sh', ['-c', `"$0" "$1" explain --text | ${reader}`, process.execPath, CLI], {
        cwd: repo.cwd,
        env: repo.env,
        encoding: 'utf8',
        maxBuffer: 2 ** 26,
      });
    expect(piped('head -c 1')).toMatchObject({ stdout: 'A', stderr: '' });
    expect(piped('(sleep 1; cat)').stdout).toBe((await repo.run(['explain', '--text'])).stdout);
  });
});
