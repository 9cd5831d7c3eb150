import type { Rule } from '../rule-api/rule.ts';
import type { Tree } from '../tree/tree.ts';
import type { AuditOptions } from '../types.ts';
import { decodeText } from '../util/encoding.ts';
import { systemCause } from '../util/errors.ts';
import { join, relative } from '../util/paths.ts';
import { type Choices, Config } from './config.ts';
import { CONFIG_NAMES } from './names.ts';
import { parseConfig } from './parse.ts';

/** Where a configuration is looked for. */
interface ConfigPlace {
  root: string;
  workingFolder: string;
  /** The project's files. */
  tree: Tree;
  /** For a file that the user names, which may be anywhere. */
  wholeDisk: Tree;
  resolve(path: string): string;
}

export function loadConfig(
  workspace: ConfigPlace,
  rules: readonly Rule[],
  options: Choices & Pick<AuditOptions, 'config'>,
): Config {
  const { config: given } = options;
  const tree = given === undefined ? workspace.tree : workspace.wholeDisk;
  const found =
    given === undefined
      ? CONFIG_NAMES.map((name) => join(workspace.root, name)).filter((path) => tree.locate(path).kind !== 'missing')
      : [workspace.resolve(given)];
  const names = found.map((path) => given ?? relative(workspace.workingFolder, path));
  const [path] = found;
  if (found.length > 1) throw new Error(`there is more than one configuration (${names.join(', ')}); keep one`);
  if (path === undefined) return new Config(rules, {}, options);
  if (/\.[cm]?[jt]s$/.test(path)) throw new Error(`${names[0]}: the configuration is YAML or JSON, never code`);
  let text: string;
  try {
    if (tree.locate(path).kind === 'missing') throw new Error('no such file');
    if (tree.isFile(path) && tree.size(path) > 1_000_000) throw new Error('it is over 1 MB');
    text = decodeText(tree.read(path));
  } catch (error) {
    throw new Error(`cannot read ${names[0]}: ${systemCause(error)}`);
  }
  return new Config(rules, parseConfig(text, names[0] ?? path, rules), options);
}
