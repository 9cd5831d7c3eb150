import { nameOf } from '../util/paths.ts';
import { NAME_KINDS } from './invocations.ts';
import { ECOSYSTEMS } from './list.ts';

const namesIn = (paths: readonly string[]) => [...new Set(paths.map(nameOf))].sort();

/** The files whose content can change the verdict on a shell command, by name. */
export const commandFiles = (): { names: string[]; withIncludes: string[] } => ({
  names: namesIn([
    ...NAME_KINDS.flatMap(({ manifests, otherFiles = [] }) => [...manifests, ...otherFiles]),
    ...ECOSYSTEMS.flatMap(({ packageManager }) => packageManager?.manifest ?? []),
  ]),
  // The files that these include may have any name.
  withIncludes: namesIn(NAME_KINDS.flatMap(({ manifests, followsIncludes }) => (followsIncludes ? manifests : []))),
});
