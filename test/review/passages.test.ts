import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Document } from '../../src/markdown/document.ts';
import { introOf, passagesOf, spansOfWords, textOf } from '../../src/review/passages.ts';

const parse = (text) => new Document(Buffer.from(text));
const textsOf = (text) => passagesOf(parse(text)).map((passage) => textOf(parse(text), passage));
const idsOf = (text) => passagesOf(parse(text)).map(({ words }) => words);

test('a passage is a paragraph, a list item, a table row or a code block', () => {
  const text =
    '---\npaths: a\n---\n# T\n\nOne\ntwo.\n\n- a\n  - b\n\nPorts:\n| k | v |\n|---|--:|\n| web | 80 |\n| db | 5 |\n\n```sh\nx\n\ny\n```\n';
  expect(textsOf(text)).toEqual(['One\ntwo.', 'a', 'b', 'Ports:', '| web | 80 |', '| db | 5 |', '```sh\nx\n\ny\n```']);
});

test('what says nothing, or never reaches Claude, is no passage', () => {
  expect(
    textsOf('@AGENTS.md\n\n<!-- Ten backups. -->\n\n<rules>\n\n---\n\n[a]: b.md\n\n</rules>\n\n```\n```\n'),
  ).toEqual([]);
  expect(textsOf('Keep <!-- not this --> `<!-- this -->`.\n')).toEqual(['Keep  `<!-- this -->`.']);
});

test('a long code block is split at its blank lines', () => {
  const part = (name) => `${name}\n${'  line\n'.repeat(20)}`;
  expect(textsOf(`\`\`\`\n${part('a')}\n${part('b')}\n\`\`\`\n`).map((text) => text.split('\n').length)).toEqual([
    22, 21,
  ]);
});

test('it knows its headings, and what introduces it', () => {
  const document = parse('# A\n\n## B\n\n## C\n\nQueues:\n\n- mail\n\n| k | v |\n|-|-|\n| a | b |\n');
  expect(passagesOf(document).map((one) => [one.headings, introOf(document, one)])).toEqual([
    [['A', 'C'], undefined],
    [['A', 'C'], 'Queues:'],
    [['A', 'C'], '| k | v |'],
  ]);
});

test.each([
  ['a list', '1. Logs keep\n   ten backups.\n'],
  ['a quote', '> Logs keep\n> ten backups.\n'],
  ['CRLF and a BOM', '\uFEFFLogs keep\r\nten backups.\r\n'],
  ['a comment between its lines', 'Logs keep\n<!-- memlint-disable-next-line contradicted -->\nten backups.\n'],
])('its id is the same in %s', (_, text) => {
  expect(idsOf(text)).toEqual(idsOf('Logs keep ten backups.'));
});

test('the id of a row survives the padding of its cells, but no change of a word', () => {
  const table = (row) => idsOf(`| k | v |\n|-|-|\n${row}\n`);
  expect(table('|web|80|')).toEqual(table('| web   | 80 |'));
  expect(table('|web|80|')).not.toEqual(table('|web|81|'));
});

test('however a passage is wrapped, its id stays and its words are found', () => {
  const words = fc.array(fc.tuple(fc.stringMatching(/^[a-z]{1,6}$/), fc.constantFrom(' ', '  ', '\n')), {
    minLength: 3,
  });
  fc.assert(
    fc.property(words, (pairs) => {
      const [plain, wrapped] = [pairs.map(([word]) => word).join(' '), pairs.flat().join('')];
      expect(idsOf(wrapped)).toEqual(idsOf(plain));
      const document = parse(wrapped);
      expect(spansOfWords(document, passagesOf(document)[0], plain)).toEqual([
        { start: 0, end: wrapped.trimEnd().length },
      ]);
    }),
  );
});

test('words are found whole, also where a script has no spaces', () => {
  const count = (text, words) => spansOfWords(parse(text), { start: 0, end: text.length }, words).length;
  expect([count('It is often so.', 'ten'), count('Keep 100.', '10'), count('備份は10個です', '10個')]).toEqual([
    0, 0, 1,
  ]);
});
