// The formatters and linters that a project configures. Their configuration is read as text, and never run.

import type { Project } from '../repository/project.ts';
import { isWithin, parentOf } from '../util/paths.ts';

type Style = 'indentation' | 'quotes' | 'semicolons' | 'trailing commas' | 'line length' | 'import order';

interface Tool {
  name: string;
  language: keyof typeof LANGUAGES;
  /** Its own configuration files. */
  files: string[];
  /** A file that it shares with other tools, and what shows that it is configured there. */
  shared?: [name: string, mark: RegExp];
  /** What it enforces by default. */
  styles: Style[];
  /** What it enforces only where its configuration matches. */
  optional?: Partial<Record<Style, RegExp>>;
  switchedOff?: RegExp;
}

export interface Formatter {
  name: string;
  /** The file that configures it, from the root. */
  configuration: string;
  /** What it enforces with that configuration. */
  styles: Style[];
  /** Whether a file, given from the root, is in its language and below its configuration. */
  covers(path: string): boolean;
  /** Whether a text names its language. Undefined if the text names no language at all. */
  isForLanguageIn(text: string): boolean | undefined;
}

interface Language {
  extension: RegExp;
  /** How a text calls it. */
  name: RegExp;
}

const LANGUAGES = {
  javascript: { extension: /\.[cm]?[jt]sx?$/, name: /\b(?:javascript|typescript|[jt]sx?)\b/i },
  python: { extension: /\.pyi?$/, name: /\bpython\b/i },
  rust: { extension: /\.rs$/, name: /\brust\b/i },
  go: { extension: /\.go$/, name: /\b(?:Go|[Gg]olang)\b/ },
  c: { extension: /\.[ch](?:pp|c|xx)?$/, name: /\bC\+\+/ },
  ruby: { extension: /\.rb$/, name: /\bruby\b/i },
  php: { extension: /\.php$/, name: /\bphp\b/i },
} satisfies Record<string, Language>;

const LAYOUT: Style[] = ['indentation', 'line length', 'trailing commas'];

const TOOLS: Tool[] = [
  {
    name: 'Prettier',
    language: 'javascript',
    files: ['.prettierrc', 'prettier.config'],
    shared: ['package.json', /"prettier" ?: ?[{"]/],
    styles: [...LAYOUT, 'quotes', 'semicolons'],
  },
  {
    name: 'Biome',
    language: 'javascript',
    files: ['biome.json', 'biome.jsonc'],
    styles: [...LAYOUT, 'quotes', 'semicolons'],
    optional: { 'import order': /"organizeImports" ?: ?(?:"on"|\{\s{0,40}"enabled" ?: ?true)/ },
    switchedOff: /"formatter" ?: ?\{\s{0,40}"enabled" ?: ?false/,
  },
  {
    name: 'ESLint',
    language: 'javascript',
    files: ['.eslintrc', 'eslint.config'],
    styles: [],
    optional: {
      indentation: /\bindent["']?: ?(?:\[\s{0,40})?["']?(?:error|warn|[12])/,
      quotes: /\bquotes["']?: ?(?:\[\s{0,40})?["']?(?:error|warn|[12])/,
      semicolons: /\bsemi["']?: ?(?:\[\s{0,40})?["']?(?:error|warn|[12])/,
      'trailing commas': /\bcomma-dangle["']?: ?(?:\[\s{0,40})?["']?(?:error|warn|[12])/,
      'line length': /\bmax-len["']?: ?(?:\[\s{0,40})?["']?(?:error|warn|[12])/,
      'import order': /\b(?:import\/order|sort\/imports|sort-imports)["']?: ?(?:\[\s{0,40})?["']?(?:error|warn|[12])/,
    },
  },
  {
    name: 'Ruff',
    language: 'python',
    files: ['ruff.toml', '.ruff.toml'],
    shared: ['pyproject.toml', /^\[tool\.ruff\b/m],
    styles: [...LAYOUT, 'quotes'],
    optional: { 'import order': /select ?= ?\[[^\]]{0,2000}["']I(?:001)?["']/ },
  },
  {
    name: 'Black',
    language: 'python',
    files: [],
    shared: ['pyproject.toml', /^\[tool\.black\]/m],
    styles: [...LAYOUT, 'quotes'],
  },
  {
    name: 'isort',
    language: 'python',
    files: ['.isort.cfg'],
    shared: ['pyproject.toml', /^\[tool\.isort\]/m],
    styles: ['import order'],
  },
  { name: 'rustfmt', language: 'rust', files: ['rustfmt.toml', '.rustfmt.toml'], styles: LAYOUT },
  {
    name: 'golangci-lint',
    language: 'go',
    files: ['.golangci'],
    styles: [],
    optional: { indentation: /^ {0,12}- go(?:fmt|fumpt|imports)\b/m },
  },
  { name: 'clang-format', language: 'c', files: ['.clang-format'], styles: ['indentation', 'line length'] },
  {
    name: 'RuboCop',
    language: 'ruby',
    files: ['.rubocop.yml'],
    styles: [...LAYOUT, 'quotes'],
    switchedOff: /DisabledByDefault: true/,
  },
  { name: 'PHP CS Fixer', language: 'php', files: ['.php-cs-fixer', '.php-cs-fixer.dist'], styles: ['indentation'] },
];

function configurationsOf(project: Project, { files, shared }: Tool): string[] {
  const [manifests, { index }] = [project.state, project];
  const own = files.flatMap((name) => [...index.filesNamed(name), ...index.filesWithStem(name)]);
  return shared
    ? [...own, ...manifests.named(shared[0]).filter((path) => shared[1].test(manifests.text(path) ?? ''))]
    : own;
}

export function formattersOf(project: Project): Formatter[] {
  return TOOLS.flatMap((tool) =>
    configurationsOf(project, tool).flatMap((configuration): Formatter | [] => {
      const text = (project.state.text(configuration) ?? '').replace(/^[ \t]*(?:#|\/\/).*/gm, '');
      if (tool.switchedOff?.test(text)) return [];
      const chosen = Object.entries(tool.optional ?? {}).flatMap(([style, mark]) =>
        mark.test(text) ? [style as Style] : [],
      );
      const language = LANGUAGES[tool.language];
      return {
        name: tool.name,
        configuration,
        styles: [...tool.styles, ...chosen],
        covers: (path) => language.extension.test(path) && isWithin(parentOf(configuration), path),
        isForLanguageIn: (prose) =>
          Object.values(LANGUAGES).some(({ name }) => name.test(prose)) ? language.name.test(prose) : undefined,
      };
    }),
  );
}
