// Finds the tests that a command selects by name.
import type { Document } from '../../markdown/document.ts';
import { type Span, spanAt } from '../../util/spans.ts';

export interface Selector {
  span: Span;
  name: string;
  runner: 'pytest' | 'go' | 'gradle';
  /** Where the test is said to be: a Python file, the name of a class, or Go packages. Empty if it may be anywhere. */
  holders: string[];
}

const LONGEST_COMMAND = 1000;
const PYTEST = /(?<![\w./<>{}$-])([\w./-]+\.py)((?:::\w+)+)(?![\w<{*])/g;
const GO = /\s-(?:test\.)?run[= ]+["']?\^?(Test\w+)(?=\$?(?:["'/\s`]|$))/g;
const GO_PACKAGE = /\s\.\/([\w-]+(?:\/[\w-]+)*)/g;
const GRADLE = /\s--tests[= ]+["']?(?:\*\.)?(?:[a-z]\w*\.)*(([A-Z]\w*)(?:\.([a-z]\w*))?)(?=["']|\s+-|\s*$)/g;

function inCommand(command: string, start: number): Selector[] {
  const spanOf = (match: RegExpExecArray, written: string) =>
    spanAt(start + match.index + match[0].lastIndexOf(written), written);
  const pytest = [...command.matchAll(PYTEST)].flatMap((match) => {
    const [written, path = '', names = ''] = match;
    const tests = names.split('::').filter((name) => /^test/i.test(name));
    return tests.map((name): Selector => ({ span: spanOf(match, written), runner: 'pytest', holders: [path], name }));
  });
  const go = [...(/\bgo\s+test\b/.test(command) ? command.matchAll(GO) : [])].map((match): Selector => {
    const [, name = ''] = match;
    const holders = [...command.matchAll(GO_PACKAGE)].map(([, path = '']) => path);
    return { span: spanOf(match, name), runner: 'go', holders, name };
  });
  const gradle = [...command.matchAll(GRADLE)].map((match): Selector => {
    const [, written = '', type = '', method] = match;
    return { span: spanOf(match, written), runner: 'gradle', holders: method ? [type] : [], name: method ?? type };
  });
  return [...pytest, ...go, ...gradle];
}

export function extractSelectors(document: Document): Selector[] {
  const { source, blocks } = document;
  if (!/\.py::|run[= ]+["']?\^?Test|--tests/.test(source.text)) return [];
  const code: Span[] = [
    ...document.codeSpans.map(({ content }) => content),
    ...blocks.filter(({ kind }) => kind === 'code'),
  ];
  return code.flatMap((span) =>
    [...source.slice(span).matchAll(/.+/g)].flatMap(({ 0: line, index }) =>
      line.length > LONGEST_COMMAND ? [] : inCommand(line, span.start + index),
    ),
  );
}
