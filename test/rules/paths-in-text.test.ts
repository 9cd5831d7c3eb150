import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readAround } from '../../src/claims/cues.ts';
import { neighboursOf, pathReferences } from '../../src/claims/paths/extract.ts';
import { Document } from '../../src/markdown/document.ts';
import { findingsOf, project } from '../support/project.ts';

const KEPT = { 'src/main.go': 'main\n', 'src/jobs/mail.go': 'mail\n', 'src/jobs/sync.go': 'sync\n' };
const REMOVED = {
  'src/jobs/do_purge.go': 'purge\n',
  'src/tides/chart.go': 'chart\n',
  'src/login.js': 'login\n',
  'pkg/a.go': 'a\n',
  '.env.template': 'A=1\n',
  Dockerfile: 'FROM a\n',
};
const BEFORE = { ...KEPT, ...REMOVED, 'src/fares.go': 'fares\n' };
const CHANGE = {
  ...Object.fromEntries(Object.keys(REMOVED).map((path) => [path, null])),
  'src/fares.go': null,
  'src/prices.go': 'fares\n',
  'src/login.ts': 'a rewrite\n',
};
const memory = (text) => ({ 'CLAUDE.md': `${text}\n` });
const valuesOf = async (files, history) =>
  (await findingsOf('stale-path', files, { history })).map(({ value }) => value);
const inOldLine = (text, now = {}) => valuesOf(now, [{ ...BEFORE, ...memory(text) }, CHANGE]);
const inYoungLine = (text) => valuesOf(memory(text), [BEFORE, CHANGE]);

const FORMS = [
  ['Write all new code in `src/fares.go`, which was moved once.', 'src/fares.go'],
  ['See `chart.go` or `mail.go`.', 'chart.go'],
  ['See `tides/chart.go:Draw`.', 'tides/chart.go'],
  ['Charts are drawn in chart.go.', 'chart.go'],
  ['Charts are drawn in **chart.go**.', 'chart.go'],
  ['Charts are in src/tides/ and/or elsewhere.', 'src/tides/'],
  ['Import `jobs/do_purge`.', 'jobs/do_purge'],
  ['```sh\ngo test ./src/tides/...\n```', './src/tides/'],
  ['```text\nmain.go -> chart.go\n```', 'chart.go'],
  ['```go\n// src/tides/chart.go\nopen("src/fares.go")\n```', 'src/tides/chart.go'],
  ['<important>\nRead chart.go first.\n</important>', 'chart.go'],
  ['Jobs are `src/jobs/do_*.go` and `src/jobs/*.go`.', 'src/jobs/do_*.go'],
  ['See `src/tides/*.go`.', 'src/tides'],
  ['See `src/{main,fares,tides/chart}.go`.', 'src/{main,fares,tides/chart}.go'],
  ['Public code is in `/pkg/`, and `/pkg` is a route.', '/pkg/'],
  ['See `.env.template`, and set `config.timeout`.', '.env.template'],
  ['See the `Dockerfile`.', 'Dockerfile'],
  ['See `src/login.js`.', 'src/login.js'],
  ['Modules: `:src:jobs`, `:src:tides`', ':src:tides'],
  ['In `src/`:\n\n- **jobs**: at night\n- **tides**: charts\n- **Note**: be brief', 'tides'],
];

describe('a path that existed when its line was written', () => {
  const text = FORMS.map(([form]) => form).join('\n\n# Next\n\n');
  const values = FORMS.map(([, value]) => value);

  test('is reported in every form', async () => expect(await inOldLine(text)).toEqual(values));

  test('is reported by the change that removes it', async () => {
    const repo = project(CHANGE, { history: [{ ...BEFORE, ...memory(text) }] });
    repo.git('add', '-A');
    expect((await repo.audit({ staged: true })).findings.map(({ value }) => value)).toEqual(values);
  });

  test('is reported after its line was re-wrapped', async () => {
    expect(
      await inOldLine('Write new code\nin `src/fares.go`.', memory('- Write new code in\n  `src/fares.go`.')),
    ).toEqual(['src/fares.go']);
  });

  test.each([
    ['Fares are in\n`src/fares.go` only.', 'Fares used to be in\n`src/fares.go` only.'],
    ['## Files\n\n- `src/fares.go` for fares', '## Removed\n\n- `src/fares.go` for fares'],
  ])('is left alone once %j has become %j', async (old, now) => expect(await inOldLine(old, memory(now))).toEqual([]));

  test('is reported although a copy elsewhere ends like it', async () => {
    expect(await inOldLine('See `src/fares.go`.', { 'template/src/fares.go': '' })).toEqual(['src/fares.go']);
  });

  test('is left alone if its files are now ignored', async () => {
    expect(await inOldLine('See `src/tides/`.', { '.gitignore': 'src/tides/*.go\n' })).toEqual([]);
  });

  test('is not a name that the file places elsewhere', async () => {
    expect(await inOldLine('Users have a `~/.app/chart.go`. Read `chart.go`.')).toEqual([]);
  });

  test('is not a pattern for a folder that empties', async () => {
    const start = { '.changes/config.json': '', '.changes/a.md': 'a\n', ...memory('Commit `.changes/*.md`.') };
    expect(await valuesOf({}, [start, { '.changes/a.md': null }])).toEqual([]);
  });

  test('gets no safe fix unless it is plainly that path', async () => {
    const history = [
      { ...BEFORE, ...memory('See `src/fares.go`.\n\nSee fares.go.\n\nSee `src/{fares,main}.go`.') },
      CHANGE,
    ];
    const repo = project({}, { history });
    await repo.run(['audit', '--fix']);
    expect(repo.read('CLAUDE.md')).toBe('See `src/prices.go`.\n\nSee fares.go.\n\nSee `src/{fares,main}.go`.\n');
  });
});

describe('a path that was gone before its line was written', () => {
  test.each([
    ['See `chart.go`.', 'chart.go'],
    ['Edit `src/fares.go` for new routes.', 'src/fares.go'],
    ['The old queue was removed; fares are in `src/fares.go`.', 'src/fares.go'],
    ['Jobs (which were slow) use `src/fares.go`.', 'src/fares.go'],
  ])('is reported in %j', async (text, value) => expect(await inYoungLine(text)).toEqual([value]));

  test('is left alone where the line is about the past, or may mean something else', async () => {
    const lines = [
      '`src/fares.go` heißt jetzt `prices.go`.',
      '`src/tides/chart.go` → `src/login.ts`',
      '`src/fares.go` (removed)',
      'Import `src/login.js`.',
      'Keep data in a `tides/` folder.',
      'Name jobs `do_*.go`.',
    ];
    expect(await inYoungLine(lines.join('\n\n'))).toEqual([]);
  });

  test('is left alone if the change that removed it wrote the mention', async () => {
    const history = [
      { ...BEFORE, ...memory('Hallo.') },
      { ...CHANGE, ...memory('`pkg/a.go` gibt es nicht mehr.') },
    ];
    expect(await valuesOf({}, history)).toEqual([]);
  });
});

describe('a path that history never held', () => {
  const severities = async (text) =>
    (await findingsOf('stale-path', { ...KEPT, ...memory(text) })).map(({ severity }) => severity);

  test.each([
    ['- `src/main.go`: start\n- `src/jobs/mail.go`\n- `src/jobs/bill.go`', ['warning']],
    ['| a | b |\n|---|---|\n| x | `mail.go`, `sync.go` |\n| y | `bill.go` |', ['warning']],
    ['See `src/jobs/{mail,sync,bill}.go`.', ['warning']],
    ['- `src/main.go`\n\nAnd:\n\n- `src/jobs/mail.go`\n- `src/jobs/bill.go`', ['info']],
    ['- `mail.go`\n- `sync.go`\n- `bill.go` (planned)', []],
    ['- `mail.go`\n- `sync.go`\n- `cache.json`', []],
    ['- `mail.go`\n- `sync.go` works with `bill.go`', []],
  ])('in %j gives %j', async (text, expected) => expect(await severities(text)).toEqual(expected));
});

test('any text gives spans that lie inside it', () => {
  const pieces = [...'`*{},/.:|()-# \n;', '**', '```', 'a', 'src/', 'b.ts', '- ', '](', '<p>', '。'];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 60, size: 'max' }), (parts) => {
      const document = new Document(Buffer.from(parts.join('')));
      for (const reference of pathReferences(document)) {
        const written = document.source.slice(reference);
        expect(written).toHaveLength(reference.end - reference.start);
        if (!reference.shape && reference.form !== 'link') expect(written).toContain(reference.path);
        expect(neighboursOf(document, reference)).not.toContain(reference);
        expect(readAround(document, reference).clause.length).toBeLessThanOrEqual(document.source.text.length);
      }
    }),
  );
});

test('ignored neighbours do not make a list one of examples', async () => {
  const text = memory('Never stage `out/`, `web/dist/`, `chart.go`, `web/results/`.');
  const change = { 'src/tides/chart.go': null };
  expect(await valuesOf({}, [{ ...BEFORE, ...text }, change])).toEqual([]);
  expect(await valuesOf({}, [{ ...BEFORE, ...text, '.gitignore': 'out/\ndist/\nresults/\n' }, change])).toEqual([
    'chart.go',
  ]);
});
