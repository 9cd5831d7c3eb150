import { describe, expect, test } from 'vitest';
import { project, scoped } from '../support/project.ts';

const code = (name, from = 0, to = 8) =>
  Array.from({ length: to - from }, (_, at) => `export const ${name}Value${from + at} = compute(${from + at});\n`).join(
    '',
  );
/** Files that git can tell apart, each called after its last part. */
const files = (...paths) => Object.fromEntries(paths.map((path) => [path, code(path.replace(/.*\/|\..*/g, ''))]));

/** The one finding after these commits, and the text once every fix is made. */
async function outcome(history, file = 'CLAUDE.md') {
  const repo = project({}, { history });
  const { findings } = await repo.audit();
  expect(findings).toHaveLength(1);
  await repo.run(['audit', '--fix', '--unsafe-fixes']);
  return { ...findings[0], text: repo.read(file) };
}

describe('a folder', () => {
  const TEXT = 'Helpers are in `src/util/`.\n';
  const BEFORE = { 'CLAUDE.md': TEXT, ...files(...[...'abcd'].map((name) => `src/util/${name}.ts`)) };
  const movedTo = (...folders) => ({
    'src/util': null,
    ...files(...folders.map((folder, at) => `src/${folder}/${'abcd'[at]}.ts`)),
  });

  test('has a successor where most of it went', async () =>
    expect(await outcome([BEFORE, movedTo('lib', 'lib', 'lib', 'io')])).toMatchObject({
      evidence: { change: 'renamed', successor: 'src/lib' },
      text: 'Helpers are in `src/lib/`.\n',
    }));

  test('that was split has parts, and no fix', async () =>
    expect(await outcome([BEFORE, movedTo('io', 'io', 'lib', 'lib')])).toMatchObject({
      cause: expect.stringContaining('split into src/io/, src/lib/'),
      evidence: { change: 'split', parts: ['src/io', 'src/lib'] },
      text: TEXT,
    }));

  test('that was merged into a larger one has no fix', async () => {
    const larger = files(...[...'uvwxyz'].map((name) => `src/core/${name}.ts`));
    expect(await outcome([{ ...BEFORE, ...larger }, movedTo('core', 'core', 'core', 'core')])).toMatchObject({
      evidence: { change: 'merged', parts: ['src/core'] },
      text: TEXT,
    });
  });

  test('that was split is no better a scope for a rule', async () => {
    const rule = { 'CLAUDE.md': 'Hello.\n', '.claude/rules/a.md': scoped('src/util/**') };
    expect(
      await outcome([{ ...BEFORE, ...rule }, movedTo('io', 'io', 'lib', 'lib')], '.claude/rules/a.md'),
    ).toMatchObject({
      rule: 'dead-glob',
      evidence: { change: 'split' },
      text: scoped('src/util/**'),
    });
  });

  test('is not taken for one whose name only looks alike', async () => {
    const found = await outcome(
      [{ '.claude/rules/a.md': scoped('bin/**'), ...files('pi/a.ts') }],
      '.claude/rules/a.md',
    );
    expect(found.text).toBe(scoped('bin/**'));
    expect(found.remedy).not.toContain('pi/');
  });
});

describe('a file', () => {
  const TEXT = 'Fares are in `src/fares.ts`.\n';
  const BEFORE = { 'CLAUDE.md': TEXT, 'src/fares.ts': code('fare', 0, 30), 'src/main.ts': code('main', 0, 60) };

  test('that was split is not called deleted', async () => {
    const parts = Object.fromEntries([0, 1, 2].map((at) => [`src/part${at}.ts`, code('fare', at * 10, at * 10 + 10)]));
    expect(await outcome([BEFORE, { 'src/fares.ts': null, ...parts }])).toMatchObject({
      evidence: { change: 'split', parts: Object.keys(parts) },
      text: TEXT,
    });
  });

  test('that went into a larger one is called merged', async () => {
    const merged = { 'src/fares.ts': null, 'src/main.ts': BEFORE['src/main.ts'] + BEFORE['src/fares.ts'] };
    expect(await outcome([BEFORE, merged])).toMatchObject({
      cause: expect.stringContaining('merged into src/main.ts'),
      text: TEXT,
    });
  });

  const RENAME = { 'src/fares.ts': null, 'src/prices.ts': BEFORE['src/fares.ts'] };

  test('that was renamed before the line was written gets no fix, and the remedy orders none', async () => {
    const found = await outcome([{ ...BEFORE, 'CLAUDE.md': 'Hello.\n' }, RENAME, { 'CLAUDE.md': TEXT }]);
    expect(found).toMatchObject({ cause: expect.stringContaining('src/prices.ts'), text: TEXT });
    expect(found.remedy).not.toMatch(/^write/);
  });

  test('whose successor the next row lists gets no fix', async () => {
    const table = '| file | use |\n|---|---|\n| `src/fares.ts` | fares |\n| `src/prices.ts` | prices |\n';
    const found = await outcome([{ ...BEFORE, 'CLAUDE.md': table }, RENAME]);
    expect(found.text).toBe(table);
    expect(found.remedy).not.toMatch(/^write/);
  });
});
