import type { Level } from '../types.ts';
import { below, isWithin, join } from '../util/paths.ts';
import type { Contents } from './contents.ts';
import { isImportable } from './importable.ts';
import type { Launch } from './launch.ts';
import { hopsOf, type Load, type LoadKind, type Skip, type SkipCause } from './load.ts';
import { CLIENT } from './releases.ts';
import type { Settings } from './settings.ts';

export interface WalkContext {
  launch: Launch;
  settings: Settings;
  contents: Contents;
  onSkip(skip: Skip): void;
}

type Visit = Pick<Load, 'path' | 'level' | 'kind' | 'via' | 'base'> & {
  /** The link in a rules folder that led here. */
  linkPath?: string;
};

/** One walk of the client over memory files, in which it visits each real file once. */
export class Walk {
  constructor(
    private readonly context: WalkContext,
    private readonly mayLeaveLaunchFolder: boolean,
    private readonly visited = new Set<string>(),
  ) {}

  /** A file and, after it, all that it imports. */
  file(path: string, level: Level, kind: LoadKind): Load[] {
    return this.visit({ path, level, kind });
  }

  /** Every rule below a folder, scoped or not, with its imports. */
  rules(folder: string, level: Level, base: string, walked = new Set<string>()): Load[] {
    const { tree } = this.context.launch;
    const { kind, realPath: realFolder } = tree.locate(folder);
    if (kind !== 'folder' || walked.has(realFolder)) return [];
    walked.add(realFolder);
    // Only links below `base` make a rule a linked one: the project itself may be behind a link.
    const fromBase = below(base, folder);
    const unlinkedFolder = fromBase === undefined ? folder : join(tree.locate(base).realPath, fromBase);
    return tree.names(folder).flatMap((name) => {
      const path = join(folder, name);
      const target = tree.locate(path);
      const isExternal = target.realPath !== join(unlinkedFolder, name) && this.isOutOfBounds(target.realPath, level);
      const isRule = target.kind === 'file' && name.endsWith('.md');
      // With approval, a linked folder's unscoped rules load at launch, so its rules are skipped one by one.
      const { externalApproved } = this.context.settings;
      if (isExternal && (isRule || (target.kind === 'folder' && !externalApproved))) {
        const why = externalApproved
          ? 'and even with approval such a rule loads only at launch'
          : 'which waits for approval';
        return this.skip(
          { path, level, kind: 'rule' },
          'external',
          `it is linked from outside the launch folder, ${why}`,
        );
      }
      if (target.kind === 'folder') return this.rules(path, level, base, walked);
      if (!name.endsWith('.md')) return [];
      const isLinked = target.kind === 'file' && target.realPath !== path;
      return this.visit({
        level,
        kind: 'rule',
        base,
        ...(isLinked ? { path: target.realPath, linkPath: path } : { path }),
      });
    });
  }

  private isOutOfBounds(realPath: string, level: Level): boolean {
    return level !== 'user' && !this.mayLeaveLaunchFolder && !isWithin(this.context.launch.cwd, realPath);
  }

  private skip({ path, linkPath, level, kind, via }: Visit, cause: SkipCause, reason: string): [] {
    this.context.onSkip({ path: linkPath ?? path, level, kind, cause, reason, via });
    return [];
  }

  private visit(visit: Visit): Load[] {
    const { launch, settings, contents } = this.context;
    const { path, linkPath, level, via } = visit;
    const { kind, realPath } = launch.tree.locate(path);
    if (kind === 'folder') return [];
    if (kind === 'missing' || kind === 'loop' || kind === 'hidden') {
      if (!launch.tree.isLink(path)) return [];
      if (kind === 'hidden') return this.skip(visit, 'hidden', 'it links to a place that is not audited');
      return this.skip(
        visit,
        'dangling',
        kind === 'loop' ? 'its links form a loop' : 'it links to a file that does not exist',
      );
    }
    if (kind === 'special') return this.skip(visit, 'special', 'it is a device, pipe or socket, not a file');
    if (this.visited.has(realPath))
      return this.skip(visit, 'repeated', 'the same file already loads under another name');
    if (via && this.isOutOfBounds(realPath, level)) {
      return this.skip(visit, 'external', 'it is imported from outside the launch folder, which waits for approval');
    }
    if (hopsOf(visit) > CLIENT.importHops)
      return this.skip(visit, 'too-deep', 'it is a fifth hop, and imports stop after four');
    const exclude =
      level !== 'managed' && settings.excludes.find(({ matches }) => matches(path) || (linkPath && matches(linkPath)));
    if (exclude) return this.skip(visit, 'excluded', `claudeMdExcludes has "${exclude.pattern}"`);
    const mayBeDenied = launch.release.readDenials && (level === 'project' || level === 'local');
    const denial = mayBeDenied && [path, linkPath ?? realPath].map(settings.whyDenied).find(Boolean);
    if (denial) return this.skip(visit, 'denied', denial);
    this.visited.add(realPath);
    if (!isImportable(path)) {
      return this.skip(
        visit,
        'type',
        `${linkPath ? 'it links to' : 'it is'} a type of file that Claude Code never loads`,
      );
    }
    const content = contents.get(realPath);
    if ('cause' in content) return this.skip(visit, content.cause, content.reason);
    const { sent } = content.document;
    if (!sent.text) return this.skip(visit, 'empty', 'it has no text besides frontmatter and comments');

    const load: Load = { path, level, kind: visit.kind, content, sent, via, base: visit.base };
    const imported = content.imports.flatMap((site) =>
      site.target && !site.isDropped
        ? this.visit({ path: site.target, level, kind: 'import', base: load.base, via: { importer: load, site } })
        : [],
    );
    return [load, ...imported];
  }
}
