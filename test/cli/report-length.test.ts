import { expect, test } from 'vitest';
import { project, scoped } from '../support/project.ts';

const times = (amount, make) => Array.from({ length: amount }, (_, n) => make(n));
const many = (amount, make) => Object.fromEntries(times(amount, make));
const long = (name, lines) => times(lines, (n) => `- ${name} ${n}\n`).join('');
const heightAt80 = (text) =>
  text
    .trimEnd()
    .split('\n')
    .reduce((height, line) => height + (Math.ceil(line.length / 80) || 1), 0);
const headings = (text) => text.match(/^(error|warning|info)\[.*/gm);

const CROWDED = {
  'CLAUDE.md': times(90, (n) => `- See [a](docs/${'deep/'.repeat(n % 20)}gone-${n}.md).\n`).join(''),
  ...many(30, (n) => [`.claude/rules/dead-${n}.md`, scoped(`missing-${n}/**`, `Rule ${n}.\n`)]),
  ...many(5, (n) => [`part-${n}/CLAUDE.md`, long(`p${n}`, 210)]),
};

test.each([['80'], ['']])(
  'a crowded report fits 80 lines, with COLUMNS=%j, and counts what it leaves out',
  async (COLUMNS) => {
    const { stdout, status } = await project(CROWDED).run([], { env: { COLUMNS } });
    expect(status).toBe(1);
    expect(heightAt80(stdout)).toBeLessThanOrEqual(80);
    expect(stdout).toContain('30 errors, 95 warnings in 36 memory files');
    expect(stdout.match(/• \S+dead-\d+\.md/g)).toHaveLength(30);
    const shown = stdout.match(/• (CLAUDE|\.claude)/g).length;
    expect(stdout).toContain(`${125 - shown} findings left out`);
    expect(stdout).not.toContain('warning[file-length]');
    expect(stdout).toMatch(/memlint --write-baseline\n.*memlint split|memlint --write-baseline\n$/);
  },
);

test('--verbose and --output show every finding', async () => {
  const { run, read } = project(CROWDED);
  expect(headings((await run(['--verbose'])).stdout)).toHaveLength(125);
  await run(['--output', 'report.txt']);
  expect(headings(read('report.txt'))).toHaveLength(125);
});

test('a renamed folder is one block, across rules and in Markdown too', async () => {
  const code = { 'a.ts': 'export const a = 1;\n', 'b.ts': 'export const b = 2;\n' };
  const under = (folder) => Object.fromEntries(Object.entries(code).map(([name, text]) => [`${folder}/${name}`, text]));
  const memory = {
    'CLAUDE.md': 'See `server/a.ts`.\n\nSee `server/b.ts`.\n',
    '.claude/rules/api.md': scoped('server/**'),
  };
  const history = [
    { ...memory, ...under('server') },
    { server: null, ...under('api') },
  ];
  const { run } = project({}, { history });
  const { stdout } = await run([]);
  expect(headings(stdout)).toEqual([
    expect.stringMatching(/^error\[dead-glob\] warning\[stale-path\]: commit \w{7} left 3 places out of date$/),
  ]);
  expect(stdout).toContain('CLAUDE.md:3: server/b.ts was renamed to api/b.ts\n');
  const markdown = (await run(['--format', 'markdown'])).stdout;
  expect([markdown.match(/^- /gm).length, markdown.match(/^ {2}- `.*\.md:\d`/gm).length]).toEqual([1, 3]);
});

test('the wrong entries of one tree are one block', async () => {
  const names = ['a', 'b', 'c', 'd', 'e', 'f'];
  const tree = [...names, 'billing', 'search'].map((name) => `├── ${name}.ts\n`).join('');
  const files = {
    'CLAUDE.md': `# Layout\n\n\`\`\`\nsrc/\n${tree}\`\`\`\n`,
    ...many(6, (n) => [`src/${names[n]}.ts`, '']),
  };
  const { stdout } = await project(files).run([]);
  expect(headings(stdout)).toEqual(['warning[stale-path]: the tree at line 3 is wrong in 2 places']);
});

test('sizes are one table, a note is one line, and split is offered for the longest file', async () => {
  const files = {
    'CLAUDE.md': `# A\n\n${long('a', 150)}\n# B\n\n${long('b', 150)}`,
    '.claude/rules/ts.md': scoped(['src/**', '**/*.ts'], long('c', 400)),
    'src/a.ts': '',
  };
  const { stdout } = await project(files).run([], { env: { COLUMNS: '80' } });
  expect(stdout).toMatch(
    /^info\[paths-array\]: .*\n\nwarning\[file-length\]: .*\n {2}400 lines {2}limit 200 {2}\.claude\/rules\/ts\.md\n {2}305 lines/,
  );
  expect(stdout).toMatch(/: memlint split CLAUDE\.md\n$/);
});

test.each([
  ['.claude/rules/a.md', '---\npaths:\nHERE\n  - "planned/**"\n---\nA rule.\n'],
  ['CLAUDE.md', 'HERE\nRead [the plan](docs/plan.md).\n'],
  ['CLAUDE.md', 'HERE\n\n| a |\n|---|\n| [the plan](docs/plan.md) |\n'],
])('the suppression that is shown for %s works', async (path, text) => {
  const { run, write } = project({ [path]: text.replace('HERE\n', ''), 'src/a.ts': '' });
  const [, comment] = /^If \S+ is intended, [^:]*: (.*)$/m.exec((await run([])).stdout);
  write({ [path]: text.replace('HERE', comment) });
  expect((await run([])).stdout).toMatch(/^No problems/);
});
