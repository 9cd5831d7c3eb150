import { nameOf } from '../util/paths.ts';
import { NAME_KINDS } from './invocations.ts';
import { ECOSYSTEMS } from './list.ts';

/** The files whose content can change the verdict on a command or a version, by name. Included files may have any name. */
export function manifestNames(): string[] {
  const paths = [
    ...NAME_KINDS.flatMap(({ manifests, otherFiles = [] }) => [...manifests, ...otherFiles]),
    ...ECOSYSTEMS.flatMap(({ packageManager }) => packageManager?.manifest ?? []),
    ...ECOSYSTEMS.flatMap(({ versions }) => versions?.manifests ?? []),
  ];
  return [...new Set(paths.map(nameOf))].sort();
}
