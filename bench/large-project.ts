import { commitAll, type Files, git, writeFiles } from '../scripts/cases.ts';
import { seededChance } from './chance.ts';
import { scratchFolder } from './support.ts';

const EXTENSIONS = ['ts', 'tsx', 'test.ts', 'json'];
const FILES_PER_PACKAGE = 200;

/** A committed monorepo with one rule per 200 files, in the pattern shapes that real rules use. */
export function largeProject(fileCount: number): string {
  const root = scratchFolder();
  const { word } = seededChance();
  const files: Files = { 'CLAUDE.md': '# Monorepo\n\nEach package is in `packages/`.\n' };
  for (let n = 0; n < fileCount / FILES_PER_PACKAGE; n += 1) {
    for (let file = 0; file < FILES_PER_PACKAGE; file += 1)
      files[`packages/p${n}/src/m${file % 10}/f${n}-${file}.${EXTENSIONS[file % 4]}`] = '';
    const paths = [
      `packages/p${n}/**`,
      `packages/p${n}/src/**/*.{ts,tsx}`,
      `**/p${n}/**/*.ts`,
      `p${n}/**`,
      `**/f${n}-*.ts`,
    ][n % 5];
    const orders = Array.from({ length: 20 }, () => `- Keep the ${Array.from({ length: 10 }, word).join(' ')}.\n`).join(
      '',
    );
    files[`.claude/rules/r${n}.md`] =
      `---\npaths: "${paths}"\n---\n# Package ${n}\n\nStart at \`packages/p${n}/src/m0/f${n}-0.ts\`.\n\n${orders}`;
  }
  writeFiles(files, root);
  git(root, ['init', '-q']);
  commitAll(root);
  return root;
}
