import { describe, expect, test } from 'vitest';
import { adviceOf } from '../support/project.ts';

const advise = (rule, text, more = {}) => adviceOf(rule, { 'CLAUDE.md': `${text}\n`, ...more });

function table(rule, { reports, leaves }, more = {}) {
  test.each(reports)('reports %j', async (text) => expect(await advise(rule, text, more)).toHaveLength(1));
  test.each(leaves)('leaves %j alone', async (text) => expect(await advise(rule, text, more)).toEqual([]));
}

describe('vague-wording', () => {
  table('vague-wording', {
    reports: [
      'Write clean code.',
      '- **Quality**: write clean, maintainable code',
      'Write good code and follow best practices.',
      '- Handle errors properly',
      '- Use appropriate status codes',
      'Be careful!',
    ],
    leaves: [
      'Be careful with `rm`, which skips the bin.',
      '- Handle errors properly\n  - Wrap them in `AppError`',
      '- Keep it simple. A function has at most 40 lines.',
      'Orders such as "Write clean code." do nothing.',
      '## Bad\n\n- Write clean code.',
      '```\nWrite clean code.\n```',
      'Notes <!-- Old. Write clean code. -->',
    ],
  });

  test('points at the sentence in a wrapped paragraph', async () => {
    expect(await advise('vague-wording', '# Shop\n\nThe shop sells\nbooks. Write clean code.')).toMatchObject([
      { line: 4, column: 8, value: 'Write clean code.', severity: 'info' },
    ]);
  });
});

describe('negative-only', () =>
  table('negative-only', {
    reports: ['Never use `any`.', "- Don't use default exports.", '- Avoid `var`\n- Always run the tests'],
    leaves: [
      'Never use `any`; take `unknown`.',
      'Never use npm. The lockfile is for pnpm.',
      '- Never use `pip`.\n- Use `uv`.',
      '- Never use default exports.\n- Exports are named.',
      'Do not use `var`.\n\n```js\nconst a = 1;\n```',
      'Never commit secrets.',
      'Avoid circular imports.',
    ],
  }));

describe('hook-candidate', () => {
  const order = 'Always run `npm test` before committing.';
  table('hook-candidate', {
    reports: [order, 'Before pushing, run the linter.', '- You MUST run `cargo fmt` after every edit'],
    leaves: [
      'Run `npm test` before committing if you changed the parser.',
      'Never run `npm publish` before committing.',
      'Run `npm install` before starting the server.',
      'Think before committing.',
    ],
  });

  test.each([
    ['.husky/pre-commit', 'npm test\n'],
    [
      '.claude/settings.json',
      JSON.stringify({ hooks: { Stop: [{ hooks: [{ type: 'command', command: 'npm test' }] }] } }),
    ],
  ])('leaves a command alone that %s runs', async (path, text) => {
    expect(await advise('hook-candidate', order, { [path]: text })).toEqual([]);
  });

  test('knows a command that a hook runs on single files', async () => {
    const hook = { '.husky/pre-commit': 'dart format $FILES\n' };
    expect(await advise('hook-candidate', 'Run `dart format .` before committing.', hook)).toEqual([]);
  });

  test('names the hook that fits', async () => {
    const [finding] = await advise('hook-candidate', 'Run `make fmt` after editing Go files.');
    expect(finding.remedy).toContain('PostToolUse');
  });
});

describe('volatile-fact', () =>
  table('volatile-fact', {
    reports: ['We have 412 tests.', '- `cli/`: the commands (~1,200 source files)'],
    leaves: [
      'Keep a pull request to 20 files.',
      'The limit is 20 files.',
      'There are 3 packages.',
      'There are 400+ tests.',
      'The audit counted 29 routes.',
      'Nous avons 412 tests.',
      'Wir haben 412 Tests.',
      '全部で 412 tests あります。',
    ],
  }));

describe('history-in-rule', () => {
  table('history-in-rule', {
    reports: [
      'On 2024-03-12 we migrated from Jest to Vitest.',
      'In March 2024 the cache was removed. It broke on 2024-03-02.',
      '- 2024-03-12: new billing API',
      '## Changelog\n\n- v1.2: added search\n- 2024-01-05: fixed login',
    ],
    leaves: [
      'The API version is 2024-03-12.',
      'The plan was moved to docs/2024-03-12-plan.md.',
      'Support ends on 2030-01-01.',
      '## Changelog\n\nAdd an entry for each change.',
      '<!-- 2024-03-12: we removed the cache. -->\n\nThere is no cache.',
      '## Changelog\n\n- 2024-03-12: キャッシュを削除',
    ],
  });

  test('leaves auto memory alone', async () => {
    const notes = { '~/.claude/projects/{slug}/memory/MEMORY.md': '- 2024-03-12: fixed the login\n' };
    expect(await advise('history-in-rule', 'A shop.', notes)).toEqual([]);
  });
});

describe('bare-pointer', () =>
  table(
    'bare-pointer',
    {
      reports: [
        'See docs/a.md.',
        '# Shop\n\nSee `docs/a.md` for more details.',
        '## References\n\n- [docs/a.md](docs/a.md)',
      ],
      leaves: [
        'Read docs/a.md before you change billing.',
        'Invoices are immutable. See docs/a.md.',
        '## Deployment\n\nSee docs/a.md.',
        'Before a release, read:\n\n- docs/a.md',
        '- docs/a.md: how invoices are numbered',
        '- docs/a.md\n  - how invoices are numbered',
        'See @docs/a.md',
        'See docs/a.md.\n\n@docs/a.md',
      ],
    },
    { 'docs/a.md': 'Invoices.\n' },
  ));

describe('linter-overlap', () => {
  const PRETTIER = { '.prettierrc': '{}\n', 'src/a.ts': '' };
  table(
    'linter-overlap',
    {
      reports: [
        'Use 2 spaces for indentation.',
        '- Use single quotes',
        '- No semicolons',
        '- Always use semicolons.',
        '- Max line length: 100',
        '- Trailing commas',
      ],
      leaves: [
        'Python uses 4-space indentation.',
        '## Commit messages\n\n- Max line length: 72',
        'Enclose names in single quotes.',
        'Run `prettier --write .` (2-space indentation).',
        'Sort imports.',
      ],
    },
    PRETTIER,
  );

  test.each([
    [{ 'src/a.ts': '' }, 0],
    [{ 'src/a.py': '', 'pyproject.toml': '[tool.black]\n' }, 1],
    [{ 'src/a.py': '', 'pyproject.toml': '[project]\n' }, 0],
    [{ 'src/a.py': '', '.prettierrc': '{}\n' }, 0],
    [{ 'src/a.ts': '', 'tools/.prettierrc': '{}\n' }, 0],
    [{ 'src/a.ts': '', 'biome.json': '{ "formatter": { "enabled": false } }' }, 0],
    [{ 'src/a.ts': '', '.eslintrc.json': '{ "rules": { "quotes": "off" } }' }, 0],
    [{ 'src/a.ts': '', 'eslint.config.js': "throw 1; export default [{ rules: { quotes: ['error'] } }];" }, 1],
  ])('with %j finds %i', async (files, amount) => {
    expect(await advise('linter-overlap', 'Use double quotes.', files)).toHaveLength(amount);
  });
});
