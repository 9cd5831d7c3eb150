// In some languages a qualified name says in which file it is, so that its absence shows without a look back.
import type { Project } from '../../repository/project.ts';
import { groupBy } from '../../util/collections.ts';
import { withoutComments } from './code-text.ts';
import { definitionOf } from './definitions.ts';
import { lastWordOf, type NameClaim } from './extract.ts';

/** Members that the file does not spell out: a re-export of everything, or the work of a macro. */
const OPEN_ENDED = /^pub use [\w:]+\*|^(?!macro_rules)[\w:]+!/m;

/**
 * The claims such as `db::find_user` that their Rust module's file does not define, with that file. Another claim about the module must hold there,
 * since `fs::read` may mean the standard library in a project that has an fs.rs.
 */
export function missingMembers(project: Project, claims: readonly NameClaim[]): Map<NameClaim, string> {
  const missing = new Map<NameClaim, string>();
  const members = claims.filter(({ owner, name }) => owner && /^[a-z]/.test(owner) && !name.includes('::'));
  for (const [owner, own] of groupBy(members, (claim) => claim.owner)) {
    const names = new Set(own.map(({ name }) => name));
    if (names.size < 2 || !project.index.hasExtension('.rs')) continue;
    const [path, other] = [`${owner}.rs`, `${owner}/mod.rs`].flatMap((tail) => project.index.endingIn(tail));
    if (!path || other) continue;
    const code = withoutComments(project.tree.textOf(project.absolute(path)) ?? '', path);
    const defined = new Set([...names].filter((name) => definitionOf(name, code, path)));
    if (defined.size * 2 < names.size || OPEN_ENDED.test(code)) continue;
    for (const claim of own) if (!defined.has(claim.name)) missing.set(claim, path);
  }
  return missing;
}

const inSnakeCase = (name: string) => name.replace(/(?<=[a-z0-9])(?=[A-Z])/g, '_').toLowerCase();

/**
 * Ruby loads `Holding::Syncer` from holding/syncer.rb, beside holding.rb. Gives the names whose file is not there,
 * with that file: it is the one place in history to look for them.
 */
export function missingClassFiles({ index }: Project, claims: readonly NameClaim[]): Map<string, { path: string }> {
  const missing = new Map<string, { path: string }>();
  for (const { owner = '', name } of claims) {
    const word = lastWordOf(name);
    if (!/^[A-Z]/.test(owner) || !/^[A-Z][a-z]/.test(word) || !index.hasExtension('.rb')) continue;
    const folders = index.foldersNamed(inSnakeCase(owner)).filter((path) => index.hasFile(`${path}.rb`));
    const paths = folders.map((path) => `${path}/${inSnakeCase(word)}.rb`);
    if (paths[0] && !paths.some((path) => index.has(path) || index.has(path.slice(0, -3))))
      missing.set(name, { path: paths[0] });
  }
  return missing;
}
