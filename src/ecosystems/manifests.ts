// The tasks that a project's manifests define. Manifests are read as text, and never run.

import type { Project } from '../repository/project.ts';
import { isRecord, remember } from '../util/collections.ts';
import { join, parentOf, resolve } from '../util/paths.ts';
import { escapeRegExp } from '../util/words.ts';
import type { Runner } from './invocations.ts';

export interface Tasks {
  /** From the root. */
  manifest: string;
  names: string[];
  defines(name: string): boolean;
  /** The manifest cannot be read in full, so it may define any name. */
  isOpen: boolean;
}

const MANIFEST_NAMES: Partial<Record<Runner, string[]>> = {
  composer: ['composer.json'],
  make: ['GNUmakefile', 'makefile', 'Makefile'],
  just: ['justfile', 'Justfile', '.justfile', 'JUSTFILE'],
};
const namesFor = (runner: Runner) => MANIFEST_NAMES[runner] ?? ['package.json'];

export const recordAt = (data: Record<string, unknown> | undefined, key: string): Record<string, unknown> => {
  const value = data?.[key];
  return isRecord(value) ? value : {};
};

export class Manifests {
  private readonly documents = new Map<string, Record<string, unknown> | undefined>();
  private readonly tasks = new Map<string, Tasks>();

  constructor(private readonly project: Project) {}

  /** The files of this exact name, shallowest first. */
  named(name: string): string[] {
    const depth = (path: string) => path.split('/').length;
    return this.project.index
      .endingIn(name)
      .filter((path) => this.project.index.hasFile(path))
      .sort((a, b) => depth(a) - depth(b));
  }

  text(path: string): string | undefined {
    const { tree, index } = this.project;
    const text = tree.textOf(this.project.absolute(path), 2_000_000);
    if (text === undefined && index.hasFile(path)) {
      const cause = tree.isFile(this.project.absolute(path)) ? 'is over 2 MB or cannot be read' : 'is no file on disk';
      this.noteUnchecked(path, cause);
    }
    return text;
  }

  /** Tells the user which checks a manifest switches off. `cause` follows its name. */
  noteUnchecked(path: string, cause: string, what = 'commands and versions'): void {
    const { project } = this;
    project.wereManifestsRead = false;
    project.notices.add(
      `${project.show(project.absolute(path))} ${cause}, so ${what} that depend on it were not checked.`,
    );
  }

  json(path: string): Record<string, unknown> | undefined {
    return remember(this.documents, path, () => {
      const text = this.text(path);
      if (text === undefined) return undefined;
      try {
        const data: unknown = JSON.parse(text);
        if (isRecord(data)) return data;
      } catch {
        // The notice below covers it.
      }
      this.noteUnchecked(path, 'is not valid JSON');
      return undefined;
    });
  }

  dependenciesOf(path: string): Record<string, unknown> {
    const data = this.json(path);
    return Object.assign(
      {},
      ...['peerDependencies', 'optionalDependencies', 'devDependencies', 'dependencies'].map((key) =>
        recordAt(data, key),
      ),
    );
  }

  allFor(runner: Runner): string[] {
    return namesFor(runner).flatMap((name) => this.named(name));
  }

  in(folder: string, runner: Runner): string | undefined {
    return namesFor(runner)
      .map((name) => join(folder, name))
      .find((path) => this.project.index.hasFile(path));
  }

  tasksOf(manifest: string): Tasks {
    return remember(this.tasks, manifest, () => {
      if (!manifest.endsWith('.json')) return this.readRecipes(manifest);
      const data = this.json(manifest);
      const aliases = Object.values(recordAt(data, 'scripts-aliases')).flat().map(String);
      const names = [...Object.keys(recordAt(data, 'scripts')), ...aliases];
      return { manifest, names, isOpen: !data, defines: (name) => names.includes(name) };
    });
  }

  /** A Makefile or justfile with all that it includes. */
  private readRecipes(manifest: string): Tasks {
    const { project } = this;
    const lines: string[] = [];
    const files = new Set([manifest]);
    let isOpen = false;
    for (const file of files) {
      const text = this.text(file);
      isOpen ||= text === undefined;
      // Recipe bodies and comments define nothing, and .PHONY only declares.
      const own = (text ?? '')
        .replace(/\\\r?\n/g, ' ')
        .split(/\r?\n/)
        .filter((line) => !/^(?:\t|\s*#|\.PHONY\b)/.test(line));
      for (const line of own) {
        lines.push(line.replace(/\s#.*/, ''));
        const included =
          /^ *(?:-?s?include|import\??) +([^#]+)/.exec(line)?.[1]?.replace(/["']/g, '').trim().split(/\s+/) ?? [];
        for (const name of included) {
          const paths = [manifest, file].map(
            (from) => project.inside(resolve(project.absolute(parentOf(from)), name)) ?? '',
          );
          const found = paths.find((path) => project.index.hasFile(path));
          if (found) files.add(found);
          else isOpen ||= !/(^|\/)\.env[\w.]*$/.test(name);
        }
      }
    }
    const isMake = /makefile$/i.test(manifest);
    const heads = lines.flatMap(
      (line) =>
        (isMake ? /^([^\s:=][^:=]*):(?!:?=)/ : /^(?:alias +|mod\?? +|@)?([\w-]+)(?![^:]*:=.*["'`])/)
          .exec(line)?.[1]
          ?.trim()
          .split(/\s+/) ?? [],
    );
    const patterns = heads
      .filter((head) => /%|\$[({]/.test(head) && !/^(\$[({][^)}]*[)}])+$/.test(head))
      .map((head) =>
        head
          .split(/%|\$[({][^)}]*[)}]/)
          .slice(0, 4)
          .map(escapeRegExp)
          .join('.+'),
      );
    const variables = lines
      .filter((line) => /^[^:]*:*[?+]?=/.test(line))
      .join('\n')
      .split(/[\s=,()]+/);
    isOpen ||= lines.some((line) => /^\.DEFAULT *:|\$\((?:eval|foreach)\b|^set fallback/.test(line));
    return {
      manifest,
      names: heads.filter((head) => /^\w[\w:-]*$/.test(head)),
      isOpen,
      defines: (name) =>
        heads.includes(name.split('::')[0] ?? name) ||
        (isMake && variables.includes(name)) ||
        patterns.some((pattern) => new RegExp(`^${pattern}$`).test(name)) ||
        (project.index.has(join(parentOf(manifest), name)) && name.includes('.')),
    };
  }
}

const known = new WeakMap<Project, Manifests>();

export const manifestsOf = (project: Project): Manifests => remember(known, project, () => new Manifests(project));
