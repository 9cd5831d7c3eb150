// Files that look like memory, in places or with names that the client never looks for.
import type { Launch } from '../loading/launch.ts';
import type { Load, Skip } from '../loading/load.ts';
import type { Tree } from '../tree/tree.ts';
import type { Level } from '../types.ts';
import { once } from '../util/collections.ts';
import { join, nameOf, parentOf, resolve } from '../util/paths.ts';
import { solePathIn } from './links-as-text.ts';
import { lostSkills, markdownNamesIn } from './lost-skills.ts';

const MANIFESTS = ['package.json', 'pyproject.toml', 'go.mod', 'Cargo.toml', 'composer.json'];
const MEMORY_NAME = /^\.?claude([._-]local)?\.(md|markdown|mdc|md\.txt|txt)$|^claude\.md\.local$/i;

function filesBelow(tree: Tree, folder: string, depth = 0): string[] {
  return tree.names(folder).flatMap((name) => {
    const path = join(folder, name);
    if (tree.locate(path).kind !== 'folder') return [path];
    return depth < 8 && !tree.isLink(path) ? filesBelow(tree, path, depth + 1) : [];
  });
}

const lookalike = (path: string, level: Level, reason: string, shouldBe?: string): Skip => ({
  path,
  level,
  kind: /rules?\//i.test(path) ? 'rule' : 'instructions',
  cause: 'misplaced',
  reason,
  shouldBe,
});

/** Whether the file system takes `path` for `rightPath`, as those of macOS and Windows do with letter case. */
const isSameEntry = (tree: Tree, path: string, rightPath: string) =>
  path.toLowerCase() === rightPath.toLowerCase() &&
  tree.locate(rightPath).kind !== 'missing' &&
  !tree.names(parentOf(rightPath)).includes(nameOf(rightPath));

function wrongNames(tree: Tree, folder: string, level: Level, isMeantAsMemory: boolean): Skip[] {
  return tree.names(folder).flatMap((name) => {
    const rightName = /local/i.test(name) ? 'CLAUDE.local.md' : 'CLAUDE.md';
    const [path, rightPath] = [join(folder, name), join(folder, rightName)];
    if (name === rightName || !MEMORY_NAME.test(name) || !tree.isFile(path) || isSameEntry(tree, path, rightPath))
      return [];
    const onlyCase = name.toLowerCase() === rightName.toLowerCase();
    const reason = `the name must be ${rightName}${onlyCase ? ', wherever file names have letter case' : ''}`;
    return [lookalike(path, level, reason, isMeantAsMemory ? rightPath : undefined)];
  });
}

/** A file that stands where a link to a folder was meant. */
function folderLinkAsText(tree: Tree, path: string, level: Level): Skip[] {
  const written = solePathIn(tree.textOf(path, 1000) ?? '');
  if (!written || tree.locate(resolve(parentOf(path), written)).kind !== 'folder') return [];
  const reason = `it holds only the path ${written}, like a symlink that was checked out as text`;
  return [
    { ...lookalike(path, level, reason), remedy: 'check it out with core.symlinks=true, or copy the folder here' },
  ];
}

/** `folder` is a `.claude` folder, or the user's. */
function inClaudeFolder(tree: Tree, folder: string, level: Level): Skip[] {
  const at = (name: string) => join(folder, name);
  const rules = at('rules');
  const otherExtensions = filesBelow(tree, rules)
    .filter((path) => !path.endsWith('.md') && !/\/\.[^/]*$/.test(path))
    .map((path) => {
      const stem = /^(.*?)(?:\.md\.txt|\.md[cx]?|\.markdown)$/i.exec(path)?.[1];
      return (
        folderLinkAsText(tree, path, level)[0] ??
        lookalike(path, level, 'only rules whose name ends in .md load', stem && `${stem}.md`)
      );
    });
  const otherFolders = tree
    .names(folder)
    .filter((name) => /^rules?$/i.test(name) && name !== 'rules' && !isSameEntry(tree, at(name), rules))
    .flatMap((name) =>
      filesBelow(tree, at(name))
        .filter((path) => path.endsWith('.md'))
        .map((path) => lookalike(path, level, 'the folder must be named rules', rules + path.slice(at(name).length))),
    );
  const rightLocalPath = level === 'user' ? at('CLAUDE.md') : join(parentOf(folder), 'CLAUDE.local.md');
  const misplaced = [
    lookalike(
      at('CLAUDE.local.md'),
      level === 'user' ? level : 'local',
      'CLAUDE.local.md is not read in this folder',
      rightLocalPath,
    ),
    ...['MEMORY.md', 'memory/MEMORY.md'].map((name) => strayIndex(at(name), level)),
  ].filter(({ path }) => tree.isFile(path));
  const links = [folder, rules].flatMap((path) => folderLinkAsText(tree, path, level));
  return [...links, ...wrongNames(tree, folder, level, true), ...otherExtensions, ...otherFolders, ...misplaced];
}

const strayIndex = (path: string, level: Level) =>
  lookalike(path, level, 'MEMORY.md loads only from the auto-memory folder, unless a CLAUDE.md imports it');

/** Looks in the launch folder, in the given folders below it, and in the user's folder. */
export function findLookalikes(
  launch: Launch,
  folders: readonly string[],
  loaded: readonly Pick<Load, 'sent'>[],
): Skip[] {
  const { tree, cwd, personal } = launch;
  const namedInMemory = once(() => markdownNamesIn(loaded.map(({ sent }) => sent.text)));
  const inFolder = (folder: string, level: Level) => [
    ...inClaudeFolder(tree, folder, level),
    ...lostSkills(launch, folder, level, namedInMemory).map(({ path, reason, shouldBe }) =>
      lookalike(path, level, reason, shouldBe),
    ),
  ];
  const inProject = folders.flatMap((folder) => {
    const isPackage = folder === cwd || MANIFESTS.some((name) => tree.isFile(join(folder, name)));
    return [...wrongNames(tree, folder, 'project', isPackage), ...inFolder(join(folder, '.claude'), 'project')];
  });
  const inRoot = tree.isFile(join(cwd, 'MEMORY.md')) ? [strayIndex(join(cwd, 'MEMORY.md'), 'project')] : [];
  if (!personal) return [...inProject, ...inRoot];
  const enterprise = filesBelow(tree, join(personal.configFolder, 'enterprise/rules')).map((path) =>
    lookalike(
      path,
      'user',
      'Claude Code has no enterprise/rules folder',
      path.replace('/enterprise/rules/', '/rules/'),
    ),
  );
  return [...inFolder(personal.configFolder, 'user'), ...enterprise, ...inProject, ...inRoot];
}
