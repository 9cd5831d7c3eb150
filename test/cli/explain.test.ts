import { expect, test } from 'vitest';
import { project, scoped } from '../support/project.ts';

const FILES = {
  'CLAUDE.md': '---\na: b\n---\n<!-- note -->\nRoot.\n@docs/a.md\n',
  'docs/a.md': 'Imported.\n',
  'AGENTS.md': 'Agents.\n',
  'src/a.test.ts': '',
  '.claude/rules/hit.md': scoped(['docs/**', '*.ts']),
  '.claude/rules/dot.md': scoped('./src/**'),
  '.claude/rules/not.md': scoped(['**/*.ts', '!*.test.ts', '*.md']),
  '.claude/rules/cursor.mdc': 'Other.\n',
};

test('says why each rule does or does not load for a file', async () => {
  expect((await project(FILES).run(['explain', 'src/a.test.ts'])).stdout).toMatchInlineSnapshot(`
    "At launch: 2 files, about 9 tokens
    └─ project               9
       └─ CLAUDE.md          6  project instructions
          └─ docs/a.md       3  imported on line 6

    Never loaded
    ├─ ✗ .claude/rules/dot.md              no file matches ./src/**: a pattern that starts with ./ matches nothing
    ├─ ✗ AGENTS.md                         CLAUDE.md switches AGENTS.md files off
    └─ ✗ .claude/rules/cursor.mdc          only rules whose name ends in .md load

    Reading src/a.test.ts adds 1 file, about 5 tokens (14 in all)
    ├─ .claude/rules/hit.md         5  matches *.ts
    ├─ ✗ .claude/rules/dot.md          ./src/** cannot match: a pattern that starts with ./ matches nothing
    └─ ✗ .claude/rules/not.md          !*.test.ts excludes it

    Modelled on Claude Code 2.1.358. Token counts are estimates.
    "
  `);
});

test('--text gives the text as it is sent', async () => {
  const { launch } = await project(FILES).explain({ text: true });
  expect(launch).toMatchObject([
    { path: 'CLAUDE.md', level: 'project', lines: 2, text: 'Root.\n@docs/a.md' },
    { path: 'docs/a.md', importedBy: 'CLAUDE.md', reason: 'imported by CLAUDE.md:6' },
  ]);
});

test('a file need not exist, and a long file that a read loads is cut', async () => {
  const { onRead, notices } = await project({ 'a/CLAUDE.md': `${'x'.repeat(49)}\n`.repeat(4000) }).explain({
    files: ['a/new.ts'],
  });
  expect(onRead[0].loads).toMatchObject([{ lines: 3000, reason: 'for files in a/; cut short by 1,000 lines' }]);
  expect(notices).toEqual([expect.stringContaining('does not exist')]);
});

test('FILE:LINE lists the claims on a line, each with its verdict', async () => {
  const text =
    'See `src/a.ts` and `src/old.ts`.\n\n<!-- memlint-disable-next-line -->\nRun `npm run lint`.\n\nBe brief.\n';
  const files = { 'CLAUDE.md': text, 'package.json': '{}', 'src/a.ts': '', 'src/old.ts': 'old\n' };
  const repo = project({}, { history: [files, { 'src/old.ts': null }] });
  const { lines, onRead } = await repo.explain({ files: ['CLAUDE.md:1', 'CLAUDE.md:4:6', 'CLAUDE.md:6'] });
  expect(onRead).toEqual([]);
  expect(lines.map(({ claims }) => claims)).toMatchObject([
    [
      { kind: 'path', text: 'src/a.ts', verdict: 'holds' },
      { kind: 'path', text: 'src/old.ts', verdict: 'false', reason: expect.stringMatching(/deleted in \w{7}$/) },
    ],
    [{ kind: 'command', verdict: 'false', reason: expect.stringContaining('suppresses the finding') }],
    [],
  ]);
  expect((await repo.run(['explain', 'CLAUDE.md:1'])).stdout).toMatch(/^CLAUDE.md:1\n {2}holds +path +src\/a.ts: /);
  expect(await repo.run(['explain', 'CLAUDE.md:9'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('6 lines'),
  });
});

test('says when a rule loads, and what each of its patterns matches', async () => {
  const { run, explain } = project({ ...FILES, 'src/a.ts': '' });
  const { stdout } = await run(['explain', '.claude/rules/not.md', '.claude/rules/dot.md', 'CLAUDE.md']);
  expect(stdout).toMatchInlineSnapshot(`
    ".claude/rules/not.md loads later, when needed
      why      for files matching **/*.ts, !*.test.ts, *.md
      reach    7 files of the project
      paths    **/*.ts matches 2 files: src/a.test.ts, src/a.ts
               !*.test.ts takes away 1 file: src/a.test.ts
               *.md matches 6 files: .claude/rules/dot.md, .claude/rules/hit.md, .claude/rules/not.md and 3 more
      cost     about 5 tokens in 1 line

    .claude/rules/dot.md never loads here
      why      no file matches ./src/**: a pattern that starts with ./ matches nothing
      paths    ./src/** matches no file; a pattern that starts with ./ matches nothing
      cost     none; it would be about 5 tokens in 1 line

    CLAUDE.md loads at launch
      why      project instructions
      cost     about 6 tokens in 2 lines; 9 with its imports
      imports
      └─ docs/a.md       3  imported by CLAUDE.md:6

    At launch: 2 files, about 9 tokens
    └─ project               9
       └─ CLAUDE.md          6  project instructions
          └─ docs/a.md       3  imported on line 6

    Never loaded
    ├─ ✗ .claude/rules/dot.md              no file matches ./src/**: a pattern that starts with ./ matches nothing
    ├─ ✗ AGENTS.md                         CLAUDE.md switches AGENTS.md files off
    └─ ✗ .claude/rules/cursor.mdc          only rules whose name ends in .md load

    Reading .claude/rules/dot.md adds 1 file, about 5 tokens (14 in all)
    ├─ .claude/rules/not.md         5  matches *.md
    └─ ✗ .claude/rules/hit.md          no match in docs/**, *.ts

    Reading CLAUDE.md adds 1 file, about 5 tokens (14 in all)
    ├─ .claude/rules/not.md         5  matches *.md
    ├─ ✗ .claude/rules/dot.md          ./src/** cannot match: a pattern that starts with ./ matches nothing
    └─ ✗ .claude/rules/hit.md          no match in docs/**, *.ts

    Modelled on Claude Code 2.1.358. Token counts are estimates.
    "
  `);
  const { onRead } = await explain({ files: ['.claude/rules/dot.md'] });
  expect(onRead.map(({ file }) => file)).toEqual(['.claude/rules/dot.md']);
});

test.each([
  ['docs/a.md', 'launch', 'imported by CLAUDE.md:6'],
  ['AGENTS.md', 'never', 'CLAUDE.md switches AGENTS.md files off'],
  ['.claude/rules/cursor.mdc', 'never', 'only rules whose name ends in .md load'],
  ['ignored/CLAUDE.md', 'on-read', 'for files in ignored/'],
  ['src/a.test.ts', undefined, undefined],
])('explains %s as memory: %s', async (path, loads, reason) => {
  const { explain } = project({ ...FILES, '.gitignore': 'ignored/\n', 'ignored/CLAUDE.md': 'Nested.\n' });
  const [file] = (await explain({ files: [path] })).memoryFiles ?? [];
  expect([file?.loads, file?.reason]).toEqual([loads, reason]);
});

test('a path may come with a position, quotes or an @', async () => {
  const { explain } = project({ ...FILES, 'src/b.ts': '' });
  const plain = await explain({ files: ['src/b.ts'] });
  expect(plain.onRead[0].loads).toHaveLength(2);
  for (const file of ['src/b.ts:12', 'src/b.ts:12:3', 'src/b.ts#L12', '`src/b.ts`', '@src/b.ts'])
    expect(await explain({ files: [file] }), file).toEqual(plain);
  expect((await explain({ files: ['CLAUDE.md#L6'] })).lines).toMatchObject([{ file: 'CLAUDE.md', line: 6 }]);
  expect((await explain({ files: ['src/*.ts', 'new/'] })).notices).toEqual([
    expect.stringContaining('name a file that the pattern matches'),
    expect.stringContaining('for a folder, name a file in it'),
  ]);
});

test('a file whose own name looks pasted stays that file', async () => {
  const files = ['a.ts#L1', '@b.ts', '@types/new.ts'];
  const { onRead } = await project({ 'a.ts#L1': '', '@b.ts': '', '@types/a.ts': '' }).explain({ files });
  expect(onRead.map(({ file }) => file)).toEqual(files);
});

test('a credential in a pattern is masked', async () => {
  const token = ['ghp', 'wWPw5k4aXcaT4fNP0UcnZwJUVFk6LO0pINUx'].join('_');
  const { explain } = project({ '.claude/rules/a.md': scoped(`${token}/**`) });
  const all = JSON.stringify(await explain({ files: ['a.ts', '.claude/rules/a.md'] }));
  expect(all).toContain(`no match in ${'*'.repeat(40)}/**`);
  expect(all).not.toContain(token);
});
