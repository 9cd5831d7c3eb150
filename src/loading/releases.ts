export const NEWEST_RECORDED = '2.1.358';

/** The first recorded release with each behaviour. fixtures/loading/ holds the evidence. */
export const FIRST_RELEASE_WITH = {
  pathLists: '2.1.84',
  safeMode: '2.1.169',
  plainAgentNames: '2.1.218',
  syncedSkills: '2.1.227',
  guardedHooks: '2.1.257',
  agentsFiles: '2.1.281',
  readDenials: '2.1.290',
  importPunctuation: '2.1.341',
  linkedFoldersOnce: '2.1.354',
} as const;

export type Release = Record<keyof typeof FIRST_RELEASE_WITH, boolean> & {
  version: string;
  /** False when the version is memlint's default, and not one that the user gave. */
  isStated: boolean;
};

export const VERSION_FORMAT = /^\d+\.\d+\.\d+$/;

export function compareVersions(a: string, b: string): number {
  const others = b.split('.').map(Number);
  return a.split('.').reduce((order, part, index) => order || Number(part) - (others[index] ?? 0), 0);
}

export function releaseOf(stated?: string): Release {
  const version = stated ?? NEWEST_RECORDED;
  if (!VERSION_FORMAT.test(version)) {
    throw new Error(`"${version}" is not a Claude Code version; write it like ${NEWEST_RECORDED}`);
  }
  const behaviours = Object.entries(FIRST_RELEASE_WITH).map(([name, first]) => [
    name,
    compareVersions(version, first) >= 0,
  ]);
  return { ...Object.fromEntries(behaviours), version, isStated: stated !== undefined };
}

/** The client's own limits, in every recorded release. */
export const CLIENT = {
  fileBytes: 4 * 1024 * 1024,
  importHops: 4,
  braceExpansions: 1000,
  indexLines: 200,
  indexCharacters: 25_000,
  onReadCharacters: 150_000,
  slugCharacters: 200,
} as const;
