import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Document } from '../../src/markdown/document.ts';
import { parse } from '../../src/markdown/frontmatter.ts';
import { readPlainYaml } from '../../src/markdown/plain-yaml.ts';

const documentOf = (text) => new Document(Buffer.from(text));
const join = (parts) => fc.array(fc.constantFrom(...parts), { maxLength: 40, size: 'max' }).map((all) => all.join(''));
const markdown = join([
  '\n',
  '\n',
  '\n\n',
  '\r\n',
  '- ',
  '1. ',
  '> ',
  '  ',
  '    ',
  '\t',
  '# ',
  '```',
  '`',
  '*',
  '**',
  '<!--',
  '-->',
  '<div>',
  '[',
  '](x)',
  '\\',
  'word',
  ' ',
  ' @a.md',
  '@b/c.md ',
  'x@y',
  '---',
  '===',
  '[r]: u',
  '設計',
]);

test('plain frontmatter is read as the yaml package reads it', () => {
  const value = join([
    'a',
    'src/**',
    ' ',
    '"',
    "'",
    ':',
    '#',
    ',',
    '[',
    ']',
    '"x"',
    "'y'",
    '{',
    '*',
    'true',
    'null',
    '1',
    '0',
    '-',
    '\\',
    '設',
  ]).map((text) => text.slice(0, 12));
  const line = fc.tuple(
    fc.constantFrom('paths: ', 'paths:', 'k-1: ', 'True: ', '  - ', '- ', '  ', '# ', ''),
    fc.oneof(value, fc.constantFrom('', 'src/**', '"a, b"', '["a", \'b\']')),
  );
  let plain = 0;
  fc.assert(
    fc.property(fc.array(line, { minLength: 1, maxLength: 3 }), (lines) => {
      const yaml = `${lines.map((parts) => parts.join('')).join('\n')}\n`;
      const data = readPlainYaml(yaml);
      if (!data) return;
      plain += 1;
      const { value, error } = parse(yaml);
      expect(error).toBeUndefined();
      expect(data).toEqual(value ?? {});
    }),
    { numRuns: Math.max(3000, fc.readConfigureGlobal().numRuns) },
  );
  expect(plain).toBeGreaterThan(100);
});

test('each mention points at its @, and blocks are in order', () => {
  let seen = 0;
  fc.assert(
    fc.property(markdown, (text) => {
      const { mentions, source, blocks } = documentOf(text);
      seen += mentions.length;
      for (const { start, word } of mentions) expect(source.text.slice(start, start + 2)).toBe(`@${word[0]}`);
      blocks.forEach((block, index) => {
        expect(block.start).toBeGreaterThanOrEqual(blocks[index - 1]?.end ?? 0);
      });
    }),
  );
  expect(seen).toBeGreaterThan(50);
});

test('each line that is sent maps to its line in the file', () => {
  const part = fc.constantFrom('', 'text', 'text', '<!-- a -->', '<!--\nb\n-->', '<!-- c --> tail', '- item');
  fc.assert(
    fc.property(
      fc.boolean(),
      fc.array(part, { maxLength: 12 }),
      fc.constantFrom('\n', '\r\n'),
      (hasFrontmatter, parts, lineEnd) => {
        const lines = parts.map((text, index) => (/[a-z]$/.test(text) ? `${text}${index}` : text));
        const { sent, source } = documentOf(
          [...(hasFrontmatter ? ['---', 'a: b', '---'] : []), ...lines].join('\n').replaceAll('\n', lineEnd),
        );
        sent.lines.forEach((line, index) => {
          expect(source.line(sent.fileLine(index + 1))).toContain(line.trim());
        });
      },
    ),
  );
});

test('the text that is sent is the recorded one', () => {
  const text =
    '---\na: b\n---\n\n\n  one\r\n\r\n<!-- c -->\n\n\ntwo\n<!-- d -->\nthree\n\n  <!-- e --> four <!-- f --> five\n\n<div>\n<!-- six -->\n</div>\n\n\n';
  expect(documentOf(text).sent.text).toBe('one\n\ntwo\nthree\n\n   four  five\n\n<div>\n<!-- six -->\n</div>');
  expect(documentOf('\uFEFFA\r\nB\r\n\r\n').sent.text).toBe('A\r\nB');
  expect(documentOf('---\ndescription: a --- b\n---\nE\n').sent.text).toBe('b\n---\nE');
});
