import type { Ecosystem } from '../ecosystem.ts';
import { majorsOf } from '../shared/ranges.ts';

/** Takes `echo` and `v4.11.0` from `github.com/labstack/echo/v4 v4.11.0`. A line marked `// indirect` does not match. */
const REQUIREMENT = /^(?:require|\t) ?\S*?([\w.-]+?)(?:[/.]v\d+)? (v\d\S*)[ \t\r]*$/gm;

export const go: Ecosystem = {
  name: 'Go',
  versions: {
    manifests: ['go.mod'],
    readDependencies: (files, manifest) =>
      [...(files.text(manifest) ?? '').matchAll(REQUIREMENT)].map(([, name = '', range = '']) => ({ name, range })),
    readRange: majorsOf,
  },
};
