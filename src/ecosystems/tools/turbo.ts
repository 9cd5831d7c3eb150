import type { Ecosystem } from '../ecosystem.ts';
import { argumentReader } from '../shared/command-line.ts';
import { filteredNames, workspacesWith } from '../shared/node-commands.ts';

const readArguments = argumentReader({ folder: '--cwd', workspace: '-F --filter' });

/** Older releases let the scope be left out. */
const WORKSPACES = workspacesWith({ isScopeOptional: true });

export const turbo: Ecosystem = {
  name: 'Turborepo',
  commands: {
    programs: ['turbo'],
    kinds: [WORKSPACES],
    readCall(words) {
      const args = readArguments(words);
      return args && { folder: args.folder, names: filteredNames(WORKSPACES, args.selectors) };
    },
  },
};
