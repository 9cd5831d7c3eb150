// For package managers that also run the scripts of their manifest.

import type { State } from '../../repository/state.ts';
import type { Definitions } from '../ecosystem.ts';
import { readByExtension, stringsIn, tableAt } from './data.ts';
import { UNREADABLE } from './definitions.ts';

/** Names that scripts have by custom, and that the binary of a dependency is unlikely to have. */
export const SCRIPT_LIKE =
  /^(?:dev|start|build|test|lint|format|type-?check|check|e2e|coverage|preview|watch|generate|migrate|seed|release)(?:$|:|-(?!staged))/;

/** The `scripts` of a manifest. `more` tells what else the tool accepts. */
export function readScripts(
  files: State,
  manifest: string,
  more: (scripts: Map<string, string>) => Omit<Definitions, 'listed'> = () => ({}),
): Definitions {
  const data = readByExtension(files, manifest);
  if (!data) return UNREADABLE;
  const scripts = Object.entries(tableAt(data, 'scripts'));
  const listed = new Map(scripts.map(([name, body]) => [name, stringsIn(body).join(' && ')]));
  return { listed, ...more(listed) };
}

export const runsCommand = ({ listed }: Definitions, command: string): boolean =>
  [...listed.values()].some((body) => `${body} `.replaceAll('\n', ' ').includes(`${command} `));

/** Whether a script of any manifest of this name runs `command`, which shows that the project uses the built-in. */
export const isRunByScript = (files: State, manifestName: string, command: string): boolean =>
  files.named(manifestName).some((path) => runsCommand(readScripts(files, path), command));

export function packageName(files: State, manifest: string): string | undefined {
  const name = readByExtension(files, manifest)?.name;
  return typeof name === 'string' ? name : undefined;
}
