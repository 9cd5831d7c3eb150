// Writes random projects for the recorder, to find behaviour that nobody thought of asking about.
//   npm run random-cases -- COUNT SEED OUT.json
import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import type { Case, Files } from '../cases.ts';
import { surroundings } from './surroundings.ts';

const oneOf = fc.constantFrom<string[]>;
const many = <T>(item: fc.Arbitrary<T>, minLength: number, maxLength: number) =>
  fc.array(item, { minLength, maxLength, size: 'max' });

const FOLDERS = ['src', 'api', 'lib', 'App', '[id]', '(shop)', 'a b', '.ci', '設計'];
const NAMES = ['a.ts', 'b.test.ts', 'C.TSX', 'main.py', '.env.x', 'Makefile', 'v2.js'];
const WILD = [
  '*',
  '**',
  '**',
  '*.ts',
  '*.{ts,py}',
  '{src,lib}',
  '?.ts',
  '[a-c]*',
  '*.test.*',
  '[!a]*',
  '\\[id\\]',
  's*',
  '**.ts',
  '{a, b}.ts',
];

const file = fc
  .tuple(many(oneOf(...FOLDERS.slice(0, 3), ...FOLDERS), 0, 3), oneOf(...NAMES))
  .map(([folders, name]) => [...folders, name].join('/'));

/** Mostly made from a file that is read, or nothing would ever match. */
const patternFor = (paths: string[]) =>
  fc
    .tuple(
      oneOf(...paths),
      many(fc.oneof(oneOf('=', '=', '=', '', '**', '*'), oneOf(...WILD)), 4, 4),
      oneOf('', '', '', '', '/', './', '**/', '!'),
      oneOf('', '', '', '/', '/**', '/*', '/**/*'),
    )
    .map(
      ([path, changes, start, end]) =>
        start +
        (path
          .split('/')
          .map((part, at) => (changes[at] === '=' ? part : changes[at]))
          .filter(Boolean)
          .join('/') || '*') +
        end,
    );

const quote = (style: string, text: string) => (style === '"' ? JSON.stringify(text) : style + text + style);

const LAYOUTS: ((items: string[], whole: string) => string)[] = [
  (_, whole) => `paths: ${whole}`,
  (_, whole) => `paths: ${whole} # why`,
  (_, whole) => `paths:\n  ${whole}`,
  (items) => `paths: [${items.join(', ')}]`,
  (items) => `paths:\n${items.map((item) => `  - ${item}`).join('\n')}`,
  (items) => `paths:\n${items.map((item) => `- ${item} # why`).join('\n')}`,
  (items) => `paths:\n${items.map((item) => `\t- ${item}`).join('\n')}`,
  (items) => `paths: ${items.join(', ')}`,
];
const OTHER_LINES = [
  '',
  '',
  '',
  'description: Use when: editing\n',
  'description: "a: b"\n',
  'tags: [a, b]\n',
  'globs: *.ts\n',
  '# note\n',
  'title: `x` y\n',
  "note: it's @here\n",
  'a:\n  b: c\n',
  'd: >\n  text\n',
];

const ruleFor = (paths: string[]) =>
  fc
    .tuple(
      many(patternFor(paths), 1, 3),
      oneOf('"', '"', "'", ''),
      fc.constantFrom(...LAYOUTS),
      oneOf(...OTHER_LINES),
      oneOf(...OTHER_LINES),
      oneOf('\n', '\n', '\r\n'),
      oneOf('', '', '', '', '', '\uFEFF'),
    )
    .map(([patterns, style, layout, before, after, lineEnd, bom]) => {
      const yaml = layout(
        patterns.map((pattern) => quote(style, pattern)),
        quote(style, patterns.join(', ')),
      );
      return `${bom}---\n${before}${yaml}\n${after}---\nRule text.\n`.replaceAll('\n', lineEnd);
    });

const BLOCKS = [
  '§',
  '§',
  '# §',
  '- §',
  '1. §',
  '> §',
  '- a\n  - §',
  '- a\n\n  §',
  '- a\n\n- §',
  '> - §',
  '- > §',
  '    §',
  '```\n§\n```',
  '- a\n  ```\n  §\n  ```',
  '<div>\n§\n</div>',
  '<!-- § -->',
  '<!-- a --> §',
  '| a |\n|---|\n| § |',
  '§\n---',
  'a\n§',
  '- [ ] §',
  '\t§',
  '<x-y>§</x-y>',
  '- a\n§',
  '[r]: §',
];
const INLINES = [
  '§',
  '§',
  'see § now',
  '**§**',
  '*a §*',
  '_§_',
  '`§`',
  '`a § b`',
  '(§)',
  '(see §)',
  '"§"',
  '[§](x)',
  '[a](§)',
  '§.',
  '§, b',
  '§#top',
  'a:§',
  '`c`§',
  '<b>§</b>',
  'a <!-- § --> b',
  '\\§',
  '~~§~~',
  '§。',
  '**a**: §',
  '§<br>',
  '![§](x)',
  '§*',
  'a_b § c_d',
  '§  \nb',
  '&amp;§',
];
const TARGETS = ['iN.md', './iN.md', 'docs/iN.md', 'docs/i_N_x.md', 'iN.txt', 'docs/../iN.md'];

const importsOf = many(
  fc.tuple(oneOf(...BLOCKS), oneOf(...INLINES), oneOf(...TARGETS), oneOf('\n\n', '\n\n', '\n')),
  4,
  10,
);

/** Files that import each other, across scoped and nested places. */
const PLACES = [
  '.claude/CLAUDE.md',
  'CLAUDE.local.md',
  'AGENTS.md',
  'src/CLAUDE.md',
  'src/AGENTS.md',
  'src/.claude/rules/n.md',
  'lib/CLAUDE.local.md',
  'docs/x.md',
  'docs/y.md',
];
const web = many(
  fc.tuple(oneOf(...PLACES), many(oneOf(...PLACES), 0, 2), oneOf('', '', '---\npaths: "*.ts"\n---\n')),
  0,
  5,
);

const project = many(file, 2, 2).chain((paths) =>
  fc
    .tuple(many(ruleFor(paths), 4, 8), importsOf, web, fc.integer({ min: 0, max: 4 }))
    .map(([rules, imports, linked, roll]): Omit<Case, 'name'> => {
      const files: Files = Object.fromEntries(rules.map((text, index) => [`proj/.claude/rules/r${index}.md`, text]));
      const text = imports.map(([block, inline, target, gap], index) => {
        const path = target.replace('N', String(index));
        files[`proj/${path.replace(/^\.\/|docs\/\.\.\//, '')}`] = `Import ${index}.\n`;
        return block.replace('§', inline.replace('§', `@${path}`)) + gap;
      });
      files[roll === 0 ? 'proj/AGENTS.md' : 'proj/CLAUDE.md'] = text.join('');
      for (const [place, targets, frontmatter] of linked) {
        files[`proj/${place}`] ??=
          `${frontmatter}Text of ${place}.\n${targets.map((target) => `@{ROOT}/proj/${target}\n`).join('')}`;
      }
      return { files, reads: [...new Set(paths)].map((path) => `proj/${path}`) };
    }),
);

const [count, seed, out] = process.argv.slice(2);
if (!out || !Number(count)) {
  console.error('usage: npm run random-cases -- COUNT SEED OUT.json');
  process.exit(2);
}
const cases = fc.sample(fc.oneof(project, { arbitrary: surroundings, weight: 2 }), {
  numRuns: Number(count),
  seed: Number(seed),
  unbiased: true,
});
writeFileSync(
  out,
  `${JSON.stringify(
    cases.map((one, index) => ({ name: `random ${seed}.${index}`, ...one })),
    null,
    1,
  )}\n`,
);
