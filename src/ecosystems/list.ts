import type { Ecosystem } from './ecosystem.ts';
import { bun } from './tools/bun.ts';
import { cargo } from './tools/cargo.ts';
import { composer } from './tools/composer.ts';
import { go } from './tools/go.ts';
import { gradle } from './tools/gradle.ts';
import { just } from './tools/just.ts';
import { make } from './tools/make.ts';
import { mise } from './tools/mise.ts';
import { npm } from './tools/npm.ts';
import { pnpm } from './tools/pnpm.ts';
import { python } from './tools/python.ts';
import { pip, poetry, uv } from './tools/python-installers.ts';
import { task } from './tools/task.ts';
import { turbo } from './tools/turbo.ts';
import { yarn } from './tools/yarn.ts';

/** Where the manifests of several tools could serve as evidence, a finding names the first in this order. */
export const ECOSYSTEMS: readonly Ecosystem[] = [
  npm,
  pnpm,
  yarn,
  bun,
  turbo,
  composer,
  make,
  just,
  task,
  mise,
  gradle,
  go,
  cargo,
  python,
  pip,
  uv,
  poetry,
];
