import type { Kind } from '../kind.ts';
import { commandKind } from './command.ts';
import { extensionKind } from './extension.ts';
import { importKind } from './import.ts';
import { locationKind } from './location.ts';
import { nameKind } from './name.ts';
import { pathKind } from './path.ts';
import { taskKind } from './task.ts';
import { testKind } from './test.ts';
import { treeKind } from './tree.ts';
import { versionKind } from './version.ts';

/** Where two kinds of a family read the same span, the later one knows more. */
export const KINDS: readonly Kind[] = [
  pathKind,
  treeKind,
  locationKind,
  importKind,
  taskKind,
  commandKind,
  extensionKind,
  versionKind,
  nameKind,
  testKind,
];
