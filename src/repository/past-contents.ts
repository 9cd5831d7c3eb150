// When the text of a file stopped being what memory says it is.

import { parseChanges } from '../tree/changes.ts';
import { singleSteps } from '../tree/commit-log.ts';
import { literally } from '../tree/git.ts';
import { batched, remember } from '../util/collections.ts';
import { decodeText } from '../util/encoding.ts';
import type { History } from './history.ts';

/** What a file held for a stretch of history. */
export interface Version {
  text: string;
  /** The newest commit that held this version. */
  lastSeenIn: string;
  /** The commit that replaced it. Undefined when the change is not committed yet. */
  commit: string | undefined;
}

const MOST_VERSIONS = 30;
/** Keeps a command line within what Windows allows. */
const MOST_FILES = 80;

/** Reads earlier versions of files. Questions of one tick share their calls. */
export class PastContents {
  private readonly versions = new Map<string, Promise<Version[]>>();
  private readonly changesTogether = batched(async (paths: string[]) => {
    const log = this.history.open();
    if (!log) return parseChanges('');
    const steps = singleSteps(0, (await log.commits()).length);
    return parseChanges(
      await log.diff(steps, [
        '-z',
        '--name-status',
        '--no-renames',
        '--',
        ...paths.slice(0, MOST_FILES).map(literally),
      ]),
    );
  });

  constructor(private readonly history: History) {}

  async lastVersion(path: string, passes: (text: string) => boolean): Promise<Version | undefined> {
    return (await remember(this.versions, path, () => this.readVersions(path))).find(({ text }) => passes(text));
  }

  /** Newest first. */
  private async readVersions(path: string): Promise<Version[]> {
    const { history } = this;
    const changes = await this.changesTogether([path]).catch((error) => history.giveUp(error, parseChanges('')));
    if (!history.source) return [];
    const edits = [...changes].filter(([, own]) => own.some((change) => change.path === path)).slice(0, MOST_VERSIONS);
    const versions = [
      { lastSeenIn: history.source.log.tip, commit: undefined },
      ...edits.map(([id]) => ({ lastSeenIn: `${id}^`, commit: id.slice(0, 7) })),
    ];
    const contents = await Promise.all(versions.map(({ lastSeenIn }) => history.contentAt(lastSeenIn, path)));
    return versions.flatMap((version, at) => {
      const bytes = contents[at];
      return bytes ? { ...version, text: decodeText(bytes) } : [];
    });
  }
}
