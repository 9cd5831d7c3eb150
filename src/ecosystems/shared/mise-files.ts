// Where mise finds its configuration, from the folder that it is for.

const STEMS = [
  'mise',
  '.mise',
  'mise/config',
  '.mise/config',
  '.config/mise',
  '.config/mise/config',
  '.config/mise/mise',
  '.rtx',
];

export const SHARED_MISE_FILES = STEMS.map((stem) => `${stem}.toml`);
export const PERSONAL_MISE_FILES = STEMS.map((stem) => `${stem}.local.toml`);

/** Such as `mise.ci.toml`, which counts only where `MISE_ENV` names it. */
export const isForEnvironment = (path: string): boolean =>
  path.endsWith('.toml') && STEMS.some((stem) => path.startsWith(`${stem}.`) && !path.includes('/', stem.length));

const LONGEST_FIRST = [...SHARED_MISE_FILES, ...PERSONAL_MISE_FILES].sort((a, b) => b.length - a.length);

/** The folder that a file of mise is for: `web` for web/.config/mise.toml. Undefined for any other file. */
export function configuredFolderOf(path: string): string | undefined {
  const name = LONGEST_FIRST.find((one) => `/${path}`.endsWith(`/${one}`));
  return name && path.slice(0, Math.max(0, path.length - name.length - 1));
}
