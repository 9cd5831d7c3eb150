import type { Connection } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Audit } from '../../commands/audit/audit.ts';
import type { AuditorOptions } from '../../commands/auditor.ts';
import { BASELINE_NAME, CONFIG_NAMES } from '../../config/names.ts';
import { printable } from '../../report/terminal-text.ts';
import { RECORD_NAME } from '../../review/record.ts';
import { type FileEvent, LARGEST_WEIGHED } from '../../tree/consulted.ts';
import { disk } from '../../tree/disk.ts';
import { Spelling } from '../../tree/spelling.ts';
import { Tree } from '../../tree/tree.ts';
import { remember } from '../../util/collections.ts';
import { causeOf } from '../../util/errors.ts';
import { nameOf } from '../../util/paths.ts';
import { diagnosticsOf, findingsIn, textFileOf } from './diagnostics.ts';
import { LiveAudit } from './live-audit.ts';
import { OpenFile, pathOfUri } from './open-file.ts';
import { rootsFor } from './roots.ts';

const ERROR_MESSAGE = 1;
/** Half-typed, these would raise an error at each keystroke, so they count only once they are saved. */
const READ_FROM_DISK = [...CONFIG_NAMES, BASELINE_NAME, RECORD_NAME];

interface Tab {
  file: OpenFile;
  projects: LiveAudit[];
}

/** `.gitignore` decides which files git lists, so its edit counts as more than one. */
function eventAt(path: string, isEdit: boolean): FileEvent {
  const read = () => {
    const bytes = new Tree(disk).peek(path, LARGEST_WEIGHED);
    return bytes?.length ? bytes : undefined;
  };
  return { path, isEdit: isEdit && disk.kind(path) === 'file' && nameOf(path) !== '.gitignore', read };
}

/** The files that are open in one editor, and the audits of their projects. */
export class Session {
  private folders: string[] = [];
  private readonly tabs = new Map<string, Tab>();
  private readonly projects = new Map<string, LiveAudit>();

  constructor(
    private readonly connection: Connection,
    private readonly options: AuditorOptions,
    private readonly home: string,
  ) {}

  changeFolders(added: readonly string[], removed: readonly string[] = []): void {
    const spelling = new Spelling(disk);
    const pathsOf = (uris: readonly string[]) => uris.flatMap((uri) => pathOfUri(uri) ?? []);
    const stays = (folder: string) => !pathsOf(removed).some((other) => spelling.isSame(folder, other));
    this.folders = [...this.folders.filter(stays), ...pathsOf(added)];
    for (const { file } of [...this.tabs.values()]) this.open(file.document);
    this.dropUnusedProjects();
  }

  open(document: TextDocument): void {
    const path = pathOfUri(document.uri);
    if (path === undefined) return;
    const projects = rootsFor(path, this.folders, this.home).map((root) => this.projectAt(root));
    this.tabs.set(document.uri, { file: new OpenFile(document, path), projects });
    this.refresh(document.uri);
  }

  edit(uri: string): void {
    const tab = this.tabs.get(uri);
    if (!tab || READ_FROM_DISK.includes(nameOf(tab.file.path))) return;
    const event = { ...eventAt(tab.file.realPath, true), read: () => Buffer.from(tab.file.text) };
    for (const project of this.projectsAround(tab)) if (project.isAffectedBy(event)) project.update();
  }

  /** For an editor that reports no changes on disk, opening and saving are the moments to look for them. */
  refresh(uri: string): void {
    const tab = this.tabs.get(uri);
    if (tab) for (const project of this.projectsAround(tab)) project.refresh();
  }

  close(uri: string): void {
    const tab = this.tabs.get(uri);
    if (!tab) return;
    this.tabs.delete(uri);
    this.dropUnusedProjects();
    this.connection.sendDiagnostics({ uri, diagnostics: [] });
    // Its unsaved text is gone.
    const event = eventAt(tab.file.realPath, true);
    for (const project of this.projects.values()) if (project.isAffectedBy(event)) project.update();
  }

  changeOnDisk(changes: readonly { uri: string; isEdit: boolean }[]): void {
    const spelling = new Spelling(disk);
    const located = changes.flatMap(({ uri, isEdit }) => {
      const path = pathOfUri(uri);
      return path === undefined ? [] : eventAt(spelling.inRealFolder(path), isEdit);
    });
    for (const project of this.projects.values()) {
      if (located.some((event) => project.isAffectedBy(event))) project.refresh();
      else project.forgetGit();
    }
  }

  /** Answers a request about a file from an audit of its present text. */
  async ask<T>(uri: string, answer: (audit: Audit, file: OpenFile) => T | Promise<T>): Promise<T | undefined> {
    const tab = this.tabs.get(uri);
    if (!tab) return undefined;
    const { version } = tab.file.document;
    for (const project of tab.projects) await project.current();
    const audit = auditOf(tab);
    // The positions in a request mean nothing in a later text.
    return audit && version === tab.file.document.version ? answer(audit, tab.file) : undefined;
  }

  stop(): void {
    this.tabs.clear();
    this.dropUnusedProjects();
  }

  /** The file's own projects, and the others that read it. */
  private projectsAround({ file, projects }: Tab): LiveAudit[] {
    return [...this.projects.values()].filter((one) => projects.includes(one) || one.hasConsulted(file.realPath));
  }

  private projectAt(root: string): LiveAudit {
    return remember(this.projects, root, () => {
      let failure = '';
      let notices = new Set<string>();
      const project: LiveAudit = new LiveAudit(root, this.options, {
        drafts: () => this.drafts(),
        onResult: ({ result }) => {
          this.publish(project);
          for (const notice of result.notices)
            if (!notices.has(notice)) this.connection.console.info(printable(notice));
          [failure, notices] = ['', new Set(result.notices)];
        },
        onFailure: (error) => {
          const message = printable(`memlint cannot check ${root}: ${causeOf(error)}`);
          if (message !== failure)
            this.connection.sendNotification('window/showMessage', { type: ERROR_MESSAGE, message });
          failure = message;
          this.publish(project);
        },
      });
      return project;
    });
  }

  private drafts(): Map<string, Buffer> {
    const tree = new Tree(disk);
    const spelling = new Spelling(disk, tree);
    const drafts = new Map<string, Buffer>();
    for (const { file } of this.tabs.values()) {
      const draft = READ_FROM_DISK.includes(nameOf(file.path)) ? undefined : file.draft(tree, spelling);
      if (draft) drafts.set(file.realPath, draft);
    }
    return drafts;
  }

  private publish(project: LiveAudit): void {
    for (const [uri, tab] of this.tabs) {
      if (!tab.projects.includes(project) || !tab.projects.every(({ isSettled }) => isSettled)) continue;
      const audit = auditOf(tab);
      const { file } = tab;
      const diagnostics = audit ? diagnosticsOf(audit, file) : [];
      this.connection.sendDiagnostics({ uri, version: file.document.version, diagnostics });
    }
  }

  private dropUnusedProjects(): void {
    const used = new Set([...this.tabs.values()].flatMap(({ projects }) => projects));
    for (const [root, project] of this.projects) {
      if (used.has(project)) continue;
      project.cancel();
      this.projects.delete(root);
    }
  }
}

/** The first audit that has something to say about the file. */
function auditOf({ file, projects }: Tab): Audit | undefined {
  const audits = projects.flatMap(({ latest }) => latest ?? []);
  return audits.find((audit) => textFileOf(audit, file) || findingsIn(audit, file).length > 0);
}
