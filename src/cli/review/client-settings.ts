// `--restricted` makes the client ignore the user's settings along with the project's. This is what it gets back.
import type { Workspace } from '../../engine/workspace.ts';
import { deniedBy, denyListsOf } from '../../loading/denials.ts';
import { releaseOf } from '../../loading/releases.ts';
import { followConfigFolder } from '../../loading/settings.ts';
import { readSettingsFiles, type SettingsFile } from '../../loading/settings-files.ts';
import { isRecord } from '../../util/collections.ts';

export interface ClientSettings {
  /** How the user reaches a model. The client reads the managed settings itself. */
  access: Record<string, unknown>;
  env: Record<string, string>;
  /** Entries for `permissions.deny`. */
  denials: string[];
  /** The managed settings make the client ignore those entries. */
  isManagedOnly: boolean;
}

const ACCESS_KEYS = [
  'apiKeyHelper',
  'awsAuthRefresh',
  'awsCredentialExport',
  'gcpAuthRefresh',
  'proxyAuthHelper',
  'model',
];

/** Files that exist to hold credentials. A checkout in CI has its token in `.git`. */
const CREDENTIALS = [
  '.env .env.* *.env !.env.example !.env.sample !.env.template .envrc .dev.vars *.tfstate',
  '*.key *.pem *.p12 *.pfx *.jks id_rsa id_dsa id_ecdsa id_ed25519 .ssh .aws .gnupg',
  '.git .git-credentials .netrc .pgpass .pypirc credentials.json .credentials.json .claude.json',
  '**/.claude/settings.local.json',
].flatMap((line) => line.split(' '));

/** A value of the wrong type would make the client ignore the whole file, and the denials in it. */
const textsOf = (value: unknown, types = ['string']): Record<string, string> =>
  Object.fromEntries(
    Object.entries(isRecord(value) ? value : {}).flatMap(([key, text]) =>
      types.includes(typeof text) ? [[key, String(text)]] : [],
    ),
  );

/** A path as the start of a rule. `C:/x` is written `//c/x`, and `?` stands for what a pattern would take for syntax. */
const fromDiskRoot = (path: string) =>
  `/${path.replace(/^([A-Z]):/, (_, drive: string) => `/${drive.toLowerCase()}`).replace(/[*[\]{}()\\\p{Cc}]/gu, '?')}`;

export const denialOf = (absolutePath: string): string => `Read(${fromDiskRoot(absolutePath)})`;

/** Nobody is there to be asked, so what needs approval is denied too. */
function withAskDenied(file: SettingsFile): SettingsFile {
  const { permissions } = file.data;
  const asked: unknown[] = isRecord(permissions) && Array.isArray(permissions.ask) ? permissions.ask : [];
  return { ...file, data: { ...file.data, permissions: { deny: [...deniedBy(file), ...asked] } } };
}

/** In one list, a project's `!x` would take back the user's rules. A line break starts another pattern. */
const mayBeException = (glob: string) => /^[\s./]*!|\p{Cc}/u.test(glob);

/** The `Read` rules of a launch in `folder`, as they are written for a launch in the root. */
function readLaunch(workspace: Workspace, folder: string) {
  const launch = followConfigFolder(workspace.launch(folder, releaseOf()));
  const files = readSettingsFiles(launch);
  const patterns = denyListsOf(launch, files.map(withAskDenied), [folder]).flatMap(({ prefix, rules }) =>
    rules.flatMap(({ glob }) => {
      if (mayBeException(glob)) return [];
      if (prefix === `${workspace.root}/` && !glob.startsWith('/')) return glob;
      return fromDiskRoot(prefix) + (glob.includes('/') ? glob.replace(/^\//, '') : `**/${glob}`);
    }),
  );
  return { files, patterns };
}

/** The workspace must have the scope `all`. */
export function clientSettings(workspace: Workspace): ClientSettings {
  const launches = [...new Set([workspace.root, workspace.workingFolder])].map((cwd) => readLaunch(workspace, cwd));
  const files = launches[0]?.files ?? [];
  const user = files.find(({ level }) => level === 'user')?.data ?? {};
  const access = Object.entries(textsOf(user)).filter(([key]) => ACCESS_KEYS.includes(key));
  const patterns = new Set(launches.flatMap((launch) => launch.patterns));
  return {
    access: { ...Object.fromEntries(access), modelOverrides: textsOf(user.modelOverrides) },
    env: textsOf(user.env, ['string', 'number', 'boolean']),
    denials: [...CREDENTIALS, ...patterns].map((pattern) => `Read(${pattern})`),
    isManagedOnly: files.some(
      ({ level, data }) => level === 'managed' && data.allowManagedPermissionRulesOnly === true,
    ),
  };
}
