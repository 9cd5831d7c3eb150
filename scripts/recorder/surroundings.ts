// Random projects whose files are plain, and whose links, settings, environment and launch are odd.
import { posix } from 'node:path';
import fc from 'fast-check';
import type { Case, Files } from '../cases.ts';

const sometimes = <const T>(...values: T[]) => fc.option(fc.constantFrom(...values), { freq: 2, nil: undefined });
const rarely = (...values: unknown[]) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: 7 }, fc.constantFrom(...values));

/** All of it is below the home folder, so that `~/.claude` is also the `.claude` of a parent. */
const ROOT = 'home/proj';
const OWNERS = [ROOT, `${ROOT}/app`, `${ROOT}/lib`, `${ROOT}/lib/sub`, 'home', 'extra', 'extra/sub'];
const NAMES = ['CLAUDE.md', '.claude/CLAUDE.md', 'CLAUDE.local.md', 'AGENTS.md', '.claude/rules/r.md', 'notes.md'];
const PLACES = [
  ...OWNERS.flatMap((owner) => NAMES.map((name) => `${owner}/${name}`)),
  'config/CLAUDE.md',
  'config/rules/r.md',
];
const INDEXES = [
  `home/.claude/projects/{SLUG:${ROOT}}/memory`,
  `config/projects/{SLUG:${ROOT}}/memory`,
  'config/projects/named/memory',
  'home/notes',
];
const FOLDER_LINKS = [
  [`${ROOT}/app/via`, `${ROOT}/lib`],
  [`${ROOT}/app/via`, 'extra'],
  [`${ROOT}/app/via`, ROOT],
  [`${ROOT}/.claude/rules/shared`, 'extra/.claude/rules'],
  [`${ROOT}/.claude/rules/shared`, `${ROOT}/lib/.claude/rules`],
  ['home/.claude/rules/shared', 'extra/.claude/rules'],
] as const;
const READS = [
  `${ROOT}/app/via/sub/a.ts`,
  `${ROOT}/app/via/a.ts`,
  `${ROOT}/lib/sub/a.ts`,
  `${ROOT}/app/a.ts`,
  'extra/a.ts',
];

const place = fc.constantFrom(...PLACES);

const memoryFile = fc.record({
  path: place,
  paths: sometimes('*.ts', 'lib/**', 'app/**', '/sub/*'),
  imported: sometimes(0, 1, 2, 3),
  // Which plain file it links to; none if negative.
  linkedTo: fc.integer({ min: -24, max: 3 }),
});

const switches = {
  CLAUDE_CODE_ADDITIONAL_DIRECTORIES_CLAUDE_MD: sometimes('1', '1', 'true', '0'),
  CLAUDE_CODE_DISABLE_AUTO_MEMORY: rarely('1', '0'),
};

const settings = fc.record({
  claudeMd: rarely('Policy.', ''),
  claudeMdExcludes: rarely(['**/lib/**'], ['**/rules/**'], ['**/notes.md'], [`{ROOT}/${ROOT}/app/via/CLAUDE.md`], 'x'),
  autoMemoryEnabled: rarely(true, false),
  autoMemoryDirectory: rarely('~/notes', '{ROOT}/home/notes', '../notes'),
  permissions: rarely({ additionalDirectories: ['{ROOT}/extra'] }),
  pluginConfigs: rarely(
    ...['claude-md', 'claude-md-and-agents-md', 'claude-md-and-agents-md', 'managed-only'].map((instructionFiles) => ({
      'cc-plugin-agents-md@builtin': { options: { instructionFiles } },
    })),
  ),
  env: fc.option(fc.record(switches), { freq: 2, nil: undefined }),
});

const SETTINGS_FILES = [
  'home/.claude/settings.json',
  'config/settings.json',
  `${ROOT}/.claude/settings.json`,
  `${ROOT}/.claude/settings.local.json`,
  'managed/managed-settings.json',
];

const linkTo = (path: string, target: string) => ({ symlink: posix.relative(posix.dirname(path), target) });

export const surroundings: fc.Arbitrary<Omit<Case, 'name'>> = fc
  .record({
    memory: fc.uniqueArray(memoryFile, { minLength: 8, maxLength: 20, size: 'max', selector: ({ path }) => path }),
    links: fc.uniqueArray(fc.constantFrom(...FOLDER_LINKS), { minLength: 1, maxLength: 3, selector: ([path]) => path }),
    settings: fc.dictionary(fc.constantFrom(...SETTINGS_FILES), settings, { maxKeys: 3 }),
    env: fc.record({
      ...switches,
      CLAUDE_CONFIG_DIR: sometimes('{ROOT}/config'),
      CLAUDE_CODE_PROJECT_DIR_NAME: sometimes('named', 'not named'),
    }),
    isApproved: fc.boolean(),
    cwd: fc.constantFrom(ROOT, ROOT, ROOT, `${ROOT}/app`),
    addDirs: fc.subarray(['{ROOT}/extra', `{ROOT}/${ROOT}/lib`]),
    reads: fc.shuffledSubarray(READS, { minLength: 2, maxLength: 2 }),
  })
  .map(({ memory, links, settings, env, isApproved, ...launch }) => {
    const files: Files = Object.fromEntries(INDEXES.map((folder) => [`${folder}/MEMORY.md`, '- A note\n']));
    const plain = memory.filter(({ linkedTo }) => linkedTo < 0);
    for (const { path, paths, imported, linkedTo } of memory) {
      const [importee, target] = [imported, linkedTo].map((index) => plain[index ?? -1]?.path);
      const frontmatter = paths ? `---\npaths: "${paths}"\n---\n` : '';
      files[path] = target
        ? linkTo(path, target)
        : `${frontmatter}Text of ${path}.\n${importee ? `@{ROOT}/${importee}\n` : ''}`;
    }
    for (const [path, data] of Object.entries(settings)) files[path] = JSON.stringify(data);
    const answers = { hasTrustDialogAccepted: true, hasClaudeMdExternalIncludesApproved: true };
    if (isApproved)
      files[`${env.CLAUDE_CONFIG_DIR ? 'config' : 'home'}/.claude.json`] = JSON.stringify({
        projects: { [`{ROOT}/${ROOT}`]: answers },
      });
    const folders: Files = Object.fromEntries([
      ...OWNERS.map((owner) => [`${owner}/.claude/rules/.keep`, '']),
      ...links.map(([path, target]) => [path, linkTo(path, target)]),
    ]);
    const variables = Object.entries(env).flatMap(([name, value]) => (value ? [[name, value]] : []));
    return { ...launch, git: [ROOT], env: Object.fromEntries(variables), files: { ...folders, ...files } };
  });
