// The home folder holds caches, downloads and whole projects, so it is not walked like a project.
import { personalPlaces } from '../loading/launch.ts';
import { Ignores } from '../tree/ignores.ts';
import { type Listing, walkFolder } from '../tree/listing.ts';
import { below, isWithin, join } from '../util/paths.ts';
import type { Workspace } from './workspace.ts';

/** Whether the project's root is the home folder, and the user did not ask for all of it by name. */
export const isHomeFolder = ({ root, paths, env, workingFolder, wholeDisk }: Workspace): boolean =>
  root === wholeDisk.locate(personalPlaces(env, workingFolder).home).realPath && !paths.includes(root);

/** Lists the rules, the named paths, and the files beside the way to them. What other folders hold stays unknown. */
export async function listHomeFolder({ root, paths, tree, notices }: Workspace): Promise<Listing> {
  const wanted = [join(root, '.claude/rules'), ...paths];
  const listing: Listing = { files: [], opaqueFolders: [] };
  const list = async (folder: string): Promise<void> => {
    for (const name of tree.names(folder)) {
      const path = join(folder, name);
      const inside = below(root, path) ?? '';
      if (tree.isLink(path) || tree.locate(path).kind !== 'folder') listing.files.push(inside);
      else if (wanted.includes(path)) {
        const { files } = await walkFolder(path, new Ignores(tree, path, undefined));
        listing.files = listing.files.concat(files.map((file) => join(inside, file)));
      } else if (wanted.some((other) => isWithin(path, other))) await list(path);
      else listing.opaqueFolders.push(inside);
    }
  };
  await list(root);
  if (paths.length === 0)
    notices.add(
      'This is your home folder, so the folders in it were not searched. To check the auto memory of every project, run memlint audit --all-projects',
    );
  return listing;
}
