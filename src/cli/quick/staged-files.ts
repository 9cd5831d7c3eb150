import { isBlob } from '../../tree/blobs.ts';
import { disk } from '../../tree/disk.ts';
import type { Tree } from '../../tree/tree.ts';
import { below, join } from '../../util/paths.ts';

/** The staged files. The disk is quicker to ask than git, and is believed only where it holds what is staged. */
export class StagedFiles {
  constructor(
    private readonly root: string,
    private readonly tree: Tree,
    /** The output of `git ls-files -z --stage`. */
    private readonly index: string,
  ) {}

  /** The links, and the files whose path from the root holds a match of `pattern`. Other entries are not parsed. */
  linksAndPathsWith(pattern: string): { path: string; isLink: boolean }[] {
    const starts = [...this.index.matchAll(new RegExp(`(?<![^\\0])120000 |${pattern}`, 'g'))].map(
      ({ index }) => this.index.lastIndexOf('\0', index) + 1,
    );
    return [...new Set(starts)].map((start) => ({
      path: join(this.root, this.index.slice(this.index.indexOf('\t', start) + 1, this.index.indexOf('\0', start))),
      isLink: this.index.startsWith('120000', start),
    }));
  }

  idOf(path: string): string | undefined {
    const at = this.index.indexOf(`\t${below(this.root, path)}\0`);
    return at < 0 ? undefined : this.index.slice(this.index.lastIndexOf('\0', at) + 1, at).split(' ')[1];
  }

  /** Where a link leads. Throws if the disk differs. */
  follow(link: string): string {
    if (!isBlob(Buffer.from(disk.linkTarget(link)), this.idOf(link) ?? ''))
      throw new Error('the link is not as staged');
    return this.tree.locate(link).realPath;
  }

  /** Throws if the disk differs. */
  text(realPath: string): string {
    const bytes = this.tree.size(realPath) <= 1_000_000 && this.tree.read(realPath);
    if (!bytes || bytes.includes(0) || !isBlob(bytes, this.idOf(realPath) ?? ''))
      throw new Error('the file is not as staged');
    return bytes.toString();
  }
}
