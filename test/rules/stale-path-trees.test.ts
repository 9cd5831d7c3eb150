import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { importKind } from '../../src/claims/kinds/import.ts';
import { extractLocations } from '../../src/claims/paths/locations.ts';
import { extractDrawings, flatten } from '../../src/claims/trees/extract.ts';
import { anchorsOf } from '../../src/markdown/anchors.ts';
import { Document } from '../../src/markdown/document.ts';
import { findingsOf, project } from '../support/project.ts';

const fence = (text, language = '') => `\`\`\`${language}\n${text}\n\`\`\`\n`;
const filled = (...paths) => Object.fromEntries(paths.map((path) => [path, `the text of ${path}\n`.repeat(8)]));
const FILES = filled('src/booking/seats.ts', 'src/booking/cabins.ts', 'src/fares/rates.ts', 'src/main.ts', 'Makefile');
const stale = (history, files = {}) => findingsOf('stale-path', files, { history });
const values = async (...args) => (await stale(...args)).map(({ value }) => value);
const withTree = (text, more = {}) => ({ ...FILES, ...more, 'CLAUDE.md': text });
const SEATS_GONE = { 'src/booking/seats.ts': null };

describe('an entry that was deleted after the tree was drawn', () => {
  test.each(
    Object.entries({
      'box characters': fence('src/\n├── booking/\n│   ├── seats.ts  # generated\n│   └── cabins.ts\n└── main.ts'),
      ascii: fence('src/\n|-- booking/\n|   |-- cabins.ts\n|   `-- seats.ts\n+-- main.ts'),
      'the output of tree': fence('.\n├── Makefile\n└── src\n    └── booking\n        └── seats.ts'),
      indenting: fence('src/\n  booking/\n    seats.ts   Seat maps\n  main.ts'),
      tabs: fence('src/\n\tbooking/\n\t\tseats.ts\n\tmain.ts'),
      icons: fence('📁 src/\n├── 📁 booking/\n│   └── 📄 seats.ts\n└── 📄 main.ts'),
      "the repository's name": fence('ferries/\n├── src/\n│   └── booking/seats.ts\n└── Makefile'),
      'a subfolder': fence('booking/\n├── seats.ts\n└── cabins.ts'),
      'no root': fence('├── seats.ts\n└── cabins.ts'),
      'a title': fence('Booking code\n├── seats.ts\n└── cabins.ts'),
      'several names on a line': fence('src/booking/\n└── cabins.ts, seats.ts  # both'),
      'a comment': fence('src/\n├── booking/  # seats.ts and cabins.ts\n└── main.ts'),
      'a level left out': fence('src/\n├── seats.ts\n└── main.ts'),
      'two trees in a fence': fence('src/fares/\n└── rates.ts\n\nbooking/\n├── cabins.ts\n└── seats.ts'),
      'a fence in a list': `- Layout:\n\n${fence('src/\n└── booking/\n    └── seats.ts').replace(/^(?=.)/gm, '  ')}`,
      'no fence': 'src/booking/\n├── seats.ts\n└── cabins.ts\n',
      'a list': '- `src/`\n  - **booking/** - sales\n    - `seats.ts`: maps\n  - `main.ts`\n',
    }),
  )('is found with %s', async (_, text) => {
    const findings = await stale([withTree(text), SEATS_GONE]);
    expect(findings).toMatchObject([{ severity: 'warning', value: expect.stringMatching(/seats\.ts$/) }]);
    expect(findings[0].cause).toMatch(/^src\/booking\/seats\.ts was deleted in \w{7}$/);
  });

  test('is found although another folder has a file of its name', async () => {
    const files = withTree('- `src/booking/`\n  - `seats.ts`\n', filled('docs/seats.ts'));
    expect(await values([files, SEATS_GONE])).toEqual(['seats.ts']);
  });

  test('gets one finding if it is a folder', async () => {
    const gone = { ...SEATS_GONE, 'src/booking/cabins.ts': null };
    const list = '- `src/`\n  - `booking/`\n    - `seats.ts`\n';
    expect(await values([withTree(list), gone])).toEqual(['booking/']);
    expect(await values([withTree(fence('src/booking/\n├── seats.ts\n└── cabins.ts')), gone])).toEqual([
      'src/booking/',
    ]);
  });

  test('is fixed if it was renamed within its folder', async () => {
    const renamed = { ...SEATS_GONE, 'src/booking/places.ts': FILES['src/booking/seats.ts'] };
    const repository = project({}, { history: [withTree(fence('src/\n└── booking/seats.ts')), renamed] });
    await repository.run(['audit', '--fix']);
    expect(repository.read('CLAUDE.md')).toBe(fence('src/\n└── booking/places.ts'));
  });

  test('is named even if a staged change removes all its neighbours too', async () => {
    const names = ['a.ts', 'b.ts', 'c.ts', 'd.ts', 'e.ts'];
    const paths = names.map((name) => `src/fares/${name}`);
    const text = fence(`fares/\n${names.map((name) => `├── ${name}`).join('\n')}`);
    const repository = project({}, { history: [withTree(text, filled(...paths))] });
    repository.git('rm', '-q', ...paths);
    const { findings } = await repository.json(['audit', '--staged']);
    expect(findings.map(({ value }) => value)).toEqual(names);
  });
});

describe('an entry that history does not show', () => {
  const tree = (line) => fence(`src/\n├── booking/\n├── fares/\n├── ${line}\n└── main.ts`);

  test('is a fault if its neighbours exist, with or without git', async () => {
    expect(await values([withTree(tree('weather/'))])).toEqual(['weather/']);
    expect(await findingsOf('stale-path', withTree(tree('weather/')), { git: [] })).toMatchObject([{ line: 5 }]);
  });

  test('gets one finding with all others if most of the tree is wrong', async () => {
    const text = fence('src/\n├── main.ts\n├── api/\n│   └── v1.ts\n├── db/\n├── ui/\n└── jobs/');
    expect(await stale([withTree(text)])).toMatchObject([
      { value: 'api/', cause: '5 of 7 entries do not exist: src/api, src/db, src/ui, src/jobs' },
    ]);
  });

  test.each(
    Object.entries({
      'called planned': tree('weather/  # planned'),
      ignored: tree('cache/'),
      'a placeholder': tree('<feature>/'),
      'a module without its extension': tree('main/'),
      'part of a plan': `The proposed layout:\n\n${tree('weather/')}`,
      'part of a template': fence('src/<feature>/\n├── main.ts\n├── store.ts\n└── view.ts'),
      'part of an output': fence('report/\n├── index.ts\n├── pages/\n├── styles/\n└── images/'),
      'in a home folder': fence('~/.ferries/\n├── Makefile\n└── cache.ts'),
      'a class': fence('FerryError\n├── BookingError\n└── FareError'),
      'a function of a file': fence('src/\n├── booking/\n├── fares/\n└── main.ts\n    └── boot.ts'),
      'a word of a comment': tree('main.ts   Next.js entry, which\n│             loads.ts files'),
    }),
  )('is no fault if it is %s', async (_, text) => {
    expect(await values([withTree(text, { '.gitignore': 'cache/\n' })])).toEqual([]);
  });

  test("is no fault if it is the project's name, though a file had that name once", async () => {
    const text = fence('ferries/\n├── src/\n│   └── main.ts\n└── Makefile');
    expect(await values([withTree(text, filled('ferries')), { ferries: null }])).toEqual([]);
  });
});

describe('anchors', () => {
  const GUIDE = '# Guide\n\n## Releasing\n\n## FAQ\n';

  test('a heading that was renamed names the commit and its successor', async () => {
    const start = { 'docs/guide.md': GUIDE, 'CLAUDE.md': 'See [it](docs/guide.md#releasing).\n' };
    const renamed = { 'docs/guide.md': GUIDE.replace('Releasing', 'Shipping') };
    expect(await stale([start, renamed, { 'docs/guide.md': `${renamed['docs/guide.md']}\nMore.\n` }])).toMatchObject([
      {
        value: 'docs/guide.md#releasing',
        cause: expect.stringMatching(/^docs\/guide\.md lost this heading in \w{7}$/),
        remedy: expect.stringContaining('docs/guide.md#shipping'),
      },
    ]);
  });

  test('a link within the file is checked, and a comment in a fence is no heading', async () => {
    const text = `# Rules\n\n[a](#rules) [b](#build) \`[c](#syntax)\` issue (#12)\n\n${fence('# build', 'sh')}`;
    expect(await values([{ 'CLAUDE.md': text }])).toEqual(['#build']);
  });

  test.each([
    ['## The `run()` *call*, [again](x.md)', 'the-run-call-again'],
    ['## Q & A', 'q--a'],
    ['## A\n\n## A', 'a-1'],
    ['Title\n=====', 'title'],
    ['## 🚀 Déjà 設定', '-d%C3%A9j%C3%A0-設定'],
    ['## Title {#own-id}', 'own-id'],
    ['<a name="Old"></a>', 'old'],
    ['<h2 align="center">In HTML</h2>', 'in-html'],
    ['Text', 'top'],
  ])('%j has the anchor %s, and no other', async (text, anchor) => {
    const files = { 'g.md': `${text}\n`, 'CLAUDE.md': `[a](g.md#${anchor}) [b](g.md#absent)\n` };
    expect(await values([files])).toEqual(['g.md#absent']);
  });

  test('a link to a missing file gets one finding', async () => {
    expect(await values([{ 'CLAUDE.md': 'See [it](docs/guide.md#releasing).\n' }])).toEqual(['docs/guide.md']);
  });
});

describe('line numbers', () => {
  const lines = (count) => 'line\n'.repeat(count);

  test.each(['`src/a.ts:75`', 'a.ts:75', '`src/a.ts:5-75`', '`src/a.ts:75:3`', '[it](src/a.ts#L70-L75)'])(
    '%s is past the end of a file that was shortened',
    async (mention) => {
      const start = { 'src/a.ts': lines(80), 'CLAUDE.md': `For example, see ${mention}.\n` };
      expect(await stale([start], { 'src/a.ts': lines(8) })).toMatchObject([
        { cause: 'src/a.ts ends at line 8; it was shortened from 80 in this change' },
      ]);
    },
  );

  test.each([
    '`src/a.ts:8`',
    '`src/a.ts:2:75`',
    '`a.ts:75`',
    'a place such as `src/a.ts:750`',
    'https://x.dev/src/a.ts#L75',
  ])('%s is no fault', async (mention) => {
    const files = { 'src/a.ts': lines(8), 'lib/a.ts': lines(80), 'CLAUDE.md': `See ${mention}.\n` };
    expect(await values([files])).toEqual([]);
  });
});

describe('imports in samples', () => {
  const TIDES = 'export const highTide = 1;\n'.repeat(8);
  const PATHS = { 'tsconfig.json': '{"compilerOptions":{"paths":{"@/*":["./src/*"]}}}' };
  const MOVED = { 'src/lib/tides.ts': null, 'src/sea/tides.ts': TIDES };
  const SOURCES = { 'src/lib/tides.ts': TIDES, 'src/lib/wind.ts': '' };
  const sample = (specifier, above = '') => ({
    'CLAUDE.md': fence(`${above}import { highTide } from '${specifier}';`, 'ts'),
  });

  test.each([
    ['@/lib/tides', '@/sea/tides', PATHS],
    ['@/lib/tides.js', '@/sea/tides.js', PATHS],
    ['lib/tides', 'sea/tides', { 'jsconfig.json': '{"compilerOptions":{"baseUrl":"src"}}' }],
    [
      '~/lib/tides',
      '~/sea/tides',
      {
        'tsconfig.json': '{\n// shared\n"extends":["./config/base"],}',
        'config/base.json':
          '{"extends":"../tsconfig.json","compilerOptions":{"baseUrl":"../src","paths":{"~/*":["*"]}}}',
      },
    ],
  ])('%s becomes %s', async (before, after, configs) => {
    const repository = project({}, { history: [{ ...configs, ...SOURCES, ...sample(before) }, MOVED] });
    await repository.run(['audit', '--fix']);
    expect(repository.read('CLAUDE.md')).toBe(sample(after)['CLAUDE.md']);
  });

  test('a module that never existed is made up', async () => {
    expect(await values([{ ...PATHS, ...SOURCES, ...sample('@/lib/moon') }])).toEqual([]);
  });

  test('a sample that is younger than the move is a fault, unless it warns against the import', async () => {
    const history = [{ ...PATHS, ...SOURCES }, MOVED];
    expect(await values(history, sample('@/lib/tides'))).toEqual(['@/lib/tides']);
    expect(await values(history, sample('@/lib/tides', '// Wrong\n'))).toEqual([]);
  });
});

test('any text gives spans that lie inside it', () => {
  const pieces = [
    '```\n',
    '\n',
    '├── ',
    '│   ',
    '`-- ',
    '  ',
    '- ',
    'src/',
    'a.ts',
    ', ',
    '`',
    '**',
    '# ',
    '](',
    '#a',
    ':7',
    ')',
  ];
  const piece = fc.oneof(fc.constantFrom(...pieces, "from '@/a'", '📁', '\t', '> '), fc.string({ maxLength: 3 }));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 60, size: 'max' }), (parts) => {
      const document = new Document(Buffer.from(parts.join('')));
      anchorsOf(document.source.text);
      const names = extractDrawings(document).flatMap(({ entries, remarks }) => [...flatten(entries), ...remarks]);
      for (const { span } of [...names, ...extractLocations(document), ...importKind.extract({ document })])
        expect(0 <= span.start && span.start < span.end && span.end <= document.source.text.length).toBe(true);
    }),
  );
});
