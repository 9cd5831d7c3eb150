// A project whose files were edited and renamed over many commits, with memory that was written halfway through.
import { execFileSync } from 'node:child_process';
import { git } from '../scripts/cases.ts';
import { seededChance } from './chance.ts';
import { emptyHomeEnv, scratchFolder } from './support.ts';

export interface Dimensions {
  files: number;
  commits: number;
  memoryBytes: number;
}

/** About the medians of the corpus. */
export const USUAL: Dimensions = { files: 1500, commits: 1300, memoryBytes: 28_000 };

const FILES_PER_FOLDER = 15;
const BYTES_PER_RULE = 4000;
const EDITS_PER_COMMIT = 3;
/** One commit in this many renames a file, and another one a function. */
const RENAME_EVERY = 20;

interface SourceFile {
  folder: string;
  name: string;
  functionName: string;
  version: number;
}

type Chance = ReturnType<typeof seededChance>;

const pathOf = ({ folder, name }: SourceFile) => `${folder}/${name}.ts`;
/** A line for git fast-import. All text is ASCII, so its length is that in bytes. */
const writing = (path: string, text: string) => `M 100644 inline ${path}\ndata ${text.length}\n${text}\n`;

function writingSource(file: SourceFile): string {
  const body = Array.from({ length: 60 }, (_, line) => `  total += weigh(${file.functionName.length}, ${line});\n`);
  const head = `// ${file.folder}\nexport function ${file.functionName}(total = ${file.version}) {\n`;
  return writing(pathOf(file), `${head}${body.join('')}  return total;\n}\n`);
}

function writingMemory(files: readonly SourceFile[], bytes: number, { below, word }: Chance): string[] {
  return Array.from({ length: Math.ceil(bytes / BYTES_PER_RULE) }, (_, number) => {
    let text = `---\npaths: "src/area${number}/**"\n---\n# Area ${number}\n\nRun \`npm run test\` first.\n\n`;
    while (text.length < BYTES_PER_RULE) {
      const file = files[below(files.length)] as SourceFile;
      const words = Array.from({ length: 24 }, word).join(' ');
      text += `- \`${file.functionName}()\` in \`${pathOf(file)}\` keeps the ${words}.\n`;
    }
    return writing(number === 0 ? 'CLAUDE.md' : `.claude/rules/area${number}.md`, text);
  });
}

function changesOf(number: number, files: readonly SourceFile[], { below, word }: Chance): string[] {
  return Array.from({ length: EDITS_PER_COMMIT }, (_, edit) => {
    const file = files[below(files.length)] as SourceFile;
    const before = pathOf(file);
    file.version += 1;
    if (edit === 0 && number % RENAME_EVERY === 0) file.name = `${word()}-moved${number}`;
    if (edit === 0 && number % RENAME_EVERY === 1) file.functionName = `${word()}Renamed${number}`;
    return `${pathOf(file) === before ? '' : `D ${before}\n`}${writingSource(file)}`;
  });
}

export function livedInProject({ files: fileCount, commits, memoryBytes }: Dimensions): string {
  const chance = seededChance();
  const files = Array.from({ length: fileCount }, (_, number) => ({
    folder: `src/area${Math.floor(number / FILES_PER_FOLDER)}`,
    name: `${chance.word()}${number}`,
    functionName: `${chance.word()}Step${number}`,
    version: 0,
  }));
  const manifest = writing('package.json', '{ "scripts": { "test": "vitest" } }\n');
  const stream = Array.from({ length: commits }, (_, number) => {
    const changes = number === 0 ? [manifest, ...files.map(writingSource)] : changesOf(number, files, chance);
    if (number === commits >> 1) changes.push(...writingMemory(files, memoryBytes, chance));
    const committer = `memlint <memlint@example.com> ${1_700_000_000 + number * 3600} +0000`;
    return `commit refs/heads/main\ncommitter ${committer}\ndata 4\nstep\n${changes.join('')}\n`;
  });
  const root = scratchFolder();
  git(root, ['init', '-q', '-b', 'main']);
  execFileSync('git', ['fast-import', '--quiet'], { cwd: root, env: emptyHomeEnv(), input: stream.join('') });
  // As in a clone, where recent objects are the quickest to read.
  git(root, ['repack', '-adfq']);
  git(root, ['reset', '-q', '--hard']);
  return root;
}
