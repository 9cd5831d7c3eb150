import { nameOf } from '../util/paths.ts';
import { NAME_KINDS } from './invocations.ts';
import { ECOSYSTEMS } from './list.ts';

export interface ManifestNames {
  names: string[];
  /** The files that these include may have any name. */
  withIncludes: string[];
}

const namesIn = (paths: readonly string[]) => [...new Set(paths.map(nameOf))].sort();

/** The files whose content can change the verdict on a command or a version, by name. */
export const manifestNames = (): ManifestNames => ({
  names: namesIn([
    ...NAME_KINDS.flatMap(({ manifests, otherFiles = [] }) => [...manifests, ...otherFiles]),
    ...ECOSYSTEMS.flatMap(({ packageManager }) => packageManager?.manifest ?? []),
    ...ECOSYSTEMS.flatMap(({ versions }) => versions?.manifests ?? []),
  ]),
  withIncludes: namesIn(NAME_KINDS.flatMap(({ manifests, followsIncludes }) => (followsIncludes ? manifests : []))),
});
