import type { Project } from '../repository/project.ts';

const FILES = ['.pre-commit-config.yaml', 'lefthook.yml', '.lefthook.yml', 'lefthook.yaml'];
const FOLDERS = ['.husky', '.githooks'];

/** The text of each file in which pre-commit, Lefthook, Husky or git itself finds the project's hooks. */
export const gitHooksOf = (project: Project): string[] =>
  [...FILES, ...FOLDERS.flatMap((folder) => project.index.filesIn(folder))].map(
    (path) => project.state.text(path) ?? '',
  );
