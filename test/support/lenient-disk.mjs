// Loaded with --import, this makes `node:fs` ignore letter case and how accents are composed, as the disk of a Mac does.
// Like Linux on such a disk, and unlike a Mac, it gives a real path and the working folder back as they were spelled.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';

const { existsSync, readdirSync } = fs;
const isAlike = (a, b) => a.normalize('NFD').toLowerCase() === b.normalize('NFD').toLowerCase();

function stored(path) {
  if (typeof path !== 'string' || existsSync(path)) return path;
  const folder = stored(dirname(path));
  try {
    return join(folder, readdirSync(folder).find((name) => isAlike(name, basename(path))) ?? basename(path));
  } catch {
    return path;
  }
}

for (const name of ['access', 'exists', 'lstat', 'open', 'readdir', 'readFile', 'readlink', 'stat']) {
  const original = fs[`${name}Sync`];
  fs[`${name}Sync`] = (path, ...rest) => original(stored(path), ...rest);
}

const asSpelled = (real, spelled) => (isAlike(real, spelled) ? spelled : real);
const { native } = fs.realpathSync;
fs.realpathSync.native = (path) => asSpelled(native(stored(path)), resolve(path));
const folder = asSpelled(process.cwd(), process.env.PWD ?? '');
process.cwd = () => folder;
syncBuiltinESMExports();
