import { posix } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { moveText } from '../../src/commands/split/move-text.ts';
import { everySection } from '../../src/commands/split/proposal.ts';
import { outlineOf } from '../../src/markdown/outline.ts';
import { Source } from '../../src/markdown/source.ts';

const ORIGIN = '/p/CLAUDE.md';
const RULES = ['/p/.claude/rules/a.md', '/p/.claude/rules/b.md'];

/** Moves the text under the nth heading, up to the next one, to the nth destination. */
function move(raw, destinations) {
  const source = new Source(raw);
  const outline = outlineOf(source.text);
  const moves = everySection(outline.sections).flatMap(({ start, end, children }, at) =>
    destinations[at] ? { start, end: children[0]?.start ?? end, to: destinations[at] } : [],
  );
  return moveText({ path: ORIGIN, source, outline, imports: [] }, moves);
}

const destinations = fc.array(fc.constantFrom(undefined, ...RULES), { minLength: 8, maxLength: 8 });
const linesOf = (text) => text.split(/\r\n?|\n/).filter((line) => line.trim());

test('no line is lost, doubled, changed or put out of order', () => {
  const shapes = [
    '# N',
    '## N',
    '### N',
    ' ## N ##',
    'N\n---',
    'N  ',
    '',
    '',
    '- N',
    '\tN',
    '> ## N',
    '```N',
    '```',
    '<!-- N',
    '-->',
    '[N]: https://x.test',
    'é😀 N',
  ];
  const line = fc.tuple(fc.constantFrom(...shapes), fc.constantFrom('\n', '\n', '\r\n', '\r'));
  fc.assert(
    fc.property(fc.array(line, { maxLength: 30, size: 'max' }), destinations, fc.boolean(), (lines, to, isCut) => {
      const whole = lines.map(([shape, end], at) => shape.replace('N', `n${at}`) + end).join('');
      const raw = isCut ? whole.trimEnd() : whole;
      const texts = [...move(raw, to).values()];
      expect(texts.flatMap(linesOf).sort()).toEqual(linesOf(raw).sort());
      for (const text of texts) {
        const numbered = text.match(/.*n\d+.*(?:\r\n|\r|\n|$)/g) ?? [];
        const places = numbered.map((one) => raw.indexOf(one));
        expect(places).not.toContain(-1);
        expect(places).toEqual(places.toSorted((a, b) => a - b));
      }
    }),
  );
});

test('every link leads where it led', () => {
  const blocks = [
    '## T',
    '## T',
    '[x](docs/a.md)',
    '![x](<./a b.png> "t")',
    '- [x](../up.md#f)',
    '[x][one]',
    '![two]',
    '[one]: one.md',
    '[two]:\n  <two.png>',
    '> [one]: quoted.md',
  ];
  const targetsIn = (text, path) => {
    const { addresses, definitions, references } = outlineOf(text);
    const within = ({ start, end }) => addresses.find((address) => address.start >= start && address.end <= end);
    const defined = new Set(definitions.map(within));
    return [
      ...addresses.filter((address) => !defined.has(address)),
      ...references.map(({ label }) => within(definitions.find((definition) => definition.label === label))),
    ].map(({ start, end }) => posix.resolve(posix.dirname(path), text.slice(start, end)));
  };
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...blocks), { maxLength: 12 }), destinations, (parts, to) => {
      const raw = parts.join('\n\n');
      const after = [...move(raw, to)].flatMap(([path, text]) => targetsIn(text, path));
      expect(after.sort()).toEqual(targetsIn(raw, ORIGIN).sort());
    }),
  );
});

test('a definition follows its only user, and is copied for several', () => {
  const texts = move('## A\n[x] [y]\n\n## B\n[y]\n\n[x]: x.md\n[y]: https://y.test\n', [RULES[0]]);
  expect(texts.get(ORIGIN)).toBe('## B\n[y]\n\n[y]: https://y.test\n');
  expect(texts.get(RULES[0])).toBe('## A\n[x] [y]\n\n[x]: ../../x.md\n[y]: https://y.test\n');
});

test('links to headings follow them, and code, footnotes and other addresses stay as written', () => {
  const same = '`[a](b.md)` [c](/c.md) [d](mailto:d@x.test) [self](#a) [^1]\n\n[^1]: word\n';
  const texts = move(`## A\n[b](#b-b) <img src="i.png"> ${same}\n## B b!\n[a](#a)\n`, [RULES[0]]);
  expect(texts.get(ORIGIN)).toBe('## B b!\n[a](.claude/rules/a.md#a)\n');
  expect(texts.get(RULES[0])).toBe(`## A\n[b](../../CLAUDE.md#b-b) <img src="../../i.png"> ${same}`);
});
