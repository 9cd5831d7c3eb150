import { posix } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commandsOf } from '../../src/claims/commands/shell.ts';
import { parsedSteps, plainSteps } from '../../src/claims/commands/shell-syntax.ts';
import { NAME_KINDS, readInvocation } from '../../src/ecosystems/invocations.ts';
import { Document } from '../../src/markdown/document.ts';

const textOf = (...parts) =>
  fc.array(fc.constantFrom(...parts), { maxLength: 30, size: 'max' }).map((list) => list.join(''));

test('plain text is read as the shell parser reads it', () => {
  let compared = 0;
  fc.assert(
    fc.property(
      textOf('make', ' a', ' -b=c', 'X=1', ' ', '\n', ' && d', ' # e', '#', '…', '\t', ' time', './f'),
      (script) => {
        const [plain, parsed] = [plainSteps(script, 3), parsedSteps(script, 3)];
        if (!plain || !parsed.isValid) return;
        compared += 1;
        expect(plain).toEqual(parsed.steps);
      },
    ),
  );
  expect(compared).toBeGreaterThan(10);
});

test('every name of a command lies where the text has it', () => {
  const calls = ['\nmake ', '\npip install .[ab,', '\npnpm -F', '\n./gradlew :ab:', '\nmise run //a:', '\ncargo t -p'];
  const marks = [...'"\'`()<>|;&$#]{}\\\n ', '<<E', '\nE\n', '$(', '<a>', '\r\n', 'if ', 'ab', 'ab ', '😀'];
  let seen = 0;
  fc.assert(
    fc.property(textOf(...calls, ...marks), (script) => {
      const document = new Document(Buffer.from(`~~~sh\n${script}\n~~~\n`));
      for (const name of commandsOf(document).flatMap((command) => readInvocation(command)?.names ?? [])) {
        seen += 1;
        expect(document.source.slice(name).replace(/["'\\$]/g, '')).toContain(name.text);
      }
    }),
  );
  expect(seen).toBeGreaterThan(10);
});

test('any manifest can be read', () => {
  const lines = [
    'include a\n',
    'a:',
    ' b',
    '\n',
    '$(',
    ')',
    '"',
    '[tasks.a]\n',
    'includes:\n  a: .\n',
    'tasks:\n  a: ',
    '{}',
    '%',
    '/*',
  ];
  fc.assert(
    fc.property(fc.constantFrom(...NAME_KINDS), textOf(...lines), (kind, text) => {
      const read = [];
      const files = {
        named: (name) => [name],
        hasFile: (path) => path.includes('.') || path === 'a',
        hasFolder: () => false,
        filesIn: () => [],
        follow: (...steps) => posix.join(...steps),
        text: (path) => read.push(posix.basename(path)) && text,
        noteUnchecked() {},
      };
      const { accepts, doubt } = kind.read(files, kind.manifests[0]);
      accepts?.('name');
      doubt?.('name');
      expect(read).toContain(posix.basename(kind.manifests[0]));
    }),
  );
});
