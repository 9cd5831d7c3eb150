// The kinds of file that a text can be about without naming a folder.
import type { Document } from '../markdown/document.ts';
import type { FileIndex } from '../repository/file-index.ts';
import type { Span } from '../util/spans.ts';

export interface Language {
  name: string;
  /** Finds it in a heading. */
  mention: RegExp;
  /** What follows a code fence. */
  fences: string[];
  extensions: string[];
}

const language = (name: string, mention: string, fences: string, extensions = fences): Language => ({
  name,
  mention: new RegExp(`(?<![\\w+#.])(?:${mention})(?![\\w+#])`, 'i'),
  fences: fences.split(' '),
  extensions: extensions.split(' '),
});

// Shell, JSON, YAML and Markdown are left out: their fences hold commands, output and templates on any subject.
export const LANGUAGES: readonly Language[] = [
  language('TypeScript', 'typescript', 'typescript ts tsx', 'ts tsx mts cts vue svelte'),
  language('JavaScript', 'javascript', 'javascript js jsx', 'js jsx mjs cjs ts tsx vue svelte'),
  language('Python', 'python', 'python py', 'py pyi'),
  language('Go', 'golang|go(?= (?:code|style|conventions?|guidelines|standards|rules)\\b|$)', 'go golang', 'go'),
  language('Rust', 'rust', 'rust rs', 'rs'),
  language('Ruby', 'ruby', 'ruby rb erb', 'rb rake erb'),
  language('PHP', 'php', 'php'),
  language('Java', 'java', 'java', 'java'),
  language('Kotlin', 'kotlin', 'kotlin kt', 'kt kts'),
  language('Swift', 'swift|swiftui', 'swift'),
  language('Dart', 'dart', 'dart'),
  language('C#', 'c#|csharp', 'csharp cs c#', 'cs razor'),
  language('C++', 'c\\+\\+|cpp', 'cpp c++ c', 'c cc cpp cxx h hh hpp'),
  language('Lua', 'lua', 'lua'),
  language('Elixir', 'elixir', 'elixir', 'ex exs heex'),
  language('Scala', 'scala', 'scala'),
  language('Terraform', 'terraform', 'terraform hcl tf', 'tf tfvars hcl'),
];

/** Files of these types are used for every subject, so naming one shows no scope. */
const GENERAL_TYPE = /^(?:mdx?|txt|json[cl]?|ya?ml|toml|xml|env|lock|log|local|git\w*|claude)$/;

/** Each extension that is written as `.sql` or `*.sql`, with its position. */
export const typesNamedIn = ({ source, codeSpans }: Document): (Span & { extension: string })[] =>
  codeSpans.flatMap(({ content }) => {
    const extension = /^(?:(?:\*\*\/)?\*)?\.([a-z]\w{0,11})$/.exec(source.slice(content))?.[1];
    return extension && !GENERAL_TYPE.test(extension) ? { ...content, extension } : [];
  });

const TEST_PATTERNS = ['*.test.*', '*.spec.*', '*_test.*', '*_spec.*', 'test_*.py', 'conftest.py'].map(
  (name) => `**/${name}`,
);
const TEST_FOLDER_NAMES = ['test', 'tests', '__tests__', 'spec', 'e2e', 'androidTest'];
const TEST_FOLDERS = TEST_FOLDER_NAMES.map((name) => `**/${name}/`);

export const isInTestFolder = (path: string): boolean =>
  path.split('/').some((name) => TEST_FOLDER_NAMES.includes(name));

/** Those of the patterns that reach a file which the ones before them do not. */
function withoutRedundant(index: FileIndex, patterns: readonly string[], home: string): string[] {
  const reached = new Set<number>();
  return patterns.filter((pattern) => {
    const before = reached.size;
    for (const id of index.matching([pattern], home)) reached.add(id);
    return reached.size > before;
  });
}

/** The patterns for those of the extensions that the repository has. */
export const extensionPatterns = (index: FileIndex, extensions: readonly string[], home: string): string[] =>
  extensions.map((extension) => `**/*.${extension}`).filter((pattern) => index.hasMatch(pattern, home));

/** The patterns for the tests that the repository has. */
export const testPatterns = (index: FileIndex, home: string): string[] =>
  withoutRedundant(
    index,
    [...TEST_FOLDERS, ...TEST_PATTERNS].toSorted(
      (a, b) => index.matching([b], home).length - index.matching([a], home).length,
    ),
    home,
  ).map((pattern) => (pattern.endsWith('/') ? `${pattern}**` : pattern));
