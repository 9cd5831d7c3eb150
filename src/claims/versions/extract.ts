// Finds the versions that prose gives for packages and runtimes: "React 17", "Go 1.22+", `vite@5`.
import { ECOSYSTEMS } from '../../ecosystems/list.ts';
import { isProse } from '../../markdown/blocks.ts';
import { type Span, spanAt } from '../../util/spans.ts';
import { escapeRegExp } from '../../util/words.ts';
import { EVERYDAY_WORDS, STANDARDS_AND_SERVERS } from '../cue-words.ts';
import type { ClaimDocument } from '../document.ts';
import { type Claim, claimAt } from '../kind.ts';

/** "The project uses this release of this package." */
export interface VersionClaim extends Claim {
  /** The name as the text writes it. */
  product: string;
  /** The name as a manifest would write it, after `normalName`. */
  packageName: string;
  /** The numbers that count: `[18]` for "React 18.2", and `[1, 22]` for "Go 1.22.3". */
  release: number[];
  isRuntime: boolean;
  /** As in "React 18+" and "Node >= 18". */
  hasMinimumSign: boolean;
}

export const normalName = (name: string): string => name.toLowerCase().replaceAll('_', '-');

const SUPPORTS = ECOSYSTEMS.flatMap(({ versions }) => versions ?? []);
const RUNTIMES = new Set(SUPPORTS.map(({ runtime }) => runtime));
const MINOR_COUNTS = new Set(SUPPORTS.flatMap(({ minorCountsFor }) => minorCountsFor ?? []));
const PRODUCTS = SUPPORTS.flatMap(({ products }) => Object.entries(products ?? {}));
const PACKAGE_OF_PRODUCT = new Map(PRODUCTS.map(([product, name]) => [normalName(product), name]));
const EVERYDAY = new Set(EVERYDAY_WORDS.split(/\s+/));
const NOT_THE_PACKAGE = new Set(STANDARDS_AND_SERVERS.split(/\s+/));

const NAME = [
  ...PRODUCTS.flatMap(([product]) => (product.includes(' ') ? escapeRegExp(product) : [])),
  String.raw`@?[A-Za-z][\w./-]{1,40}`,
].join('|');
/** Bold text or code may end after the name. Then comes `@`, a space, a comparison or the border of a table cell. */
const SEPARATOR =
  /(?: [Vv]ersion)?(?::?\*\*|`)?(?:@|(?::? \(?| {1,40}\| {1,40})(?:\*\*|`)?|(?=[>=]=|≥))(?:[v^~]|(?:[>=]=|≥) ?v?)?/
    .source;
const MENTION = new RegExp(
  String.raw`(?<![\w@/.-])(${NAME})${SEPARATOR}(\d{1,2})((?:\.[\dx]+){0,2})(\+?)(?![\w%/-]|[.,]\d| (?:[kKMG]i?B|ms)\b)`,
  'g',
);
/** "Rust 2021", "edition = 2021" or "2021 edition". Editions come every three years. */
const EDITION =
  /\b(?:(?:Rust|[Ee]dition)[*:`"=( ]{1,6}(20(?:15|18|21|24|27))\b(?!-\d)|(20(?:15|18|21|24|27)) [Ee]dition)/g;

/** Tells a package and its version from any other word that a number follows. */
function namesPackage({ 0: mention, 1: product = '', 2: major, 3: rest, index, input }: RegExpExecArray): boolean {
  const [hasMinor, next] = [rest !== '', input[index + mention.length]];
  const lower = product.toLowerCase();
  if (/.@/.test(mention) || (hasMinor && mention.includes('=='))) return true;
  if (EVERYDAY.has(lower) || NOT_THE_PACKAGE.has(lower)) return false;
  // "Go 2 levels up", and "Node 1" of a cluster.
  if (!hasMinor && (lower === 'go' || (lower === 'node' && Number(major) < 8))) return false;
  // A count or a setting, as in "`black` (88 columns)" and "`lodash` ~70 functions".
  if (!hasMinor && /~\d+$/.test(mention)) return false;
  if (!hasMinor && /\(\d+$/.test(mention) && next !== ')') return false;
  const looksLikeVersion = hasMinor || /[v^=≥] ?\d+\+?$/.test(mention);
  const looksLikeName = product !== lower || mention.includes('`') || RUNTIMES.has(lower);
  return looksLikeVersion || looksLikeName;
}

function mentionsIn(file: ClaimDocument, block: Span): VersionClaim[] {
  return [...file.document.source.slice(block).matchAll(MENTION)].flatMap((match) => {
    const [mention, product = '', majorText, rest = '', plus] = match;
    const [major, minor] = [Number(majorText), Number.parseInt(rest.slice(1), 10)];
    if (!namesPackage(match)) return [];
    const packageName = PACKAGE_OF_PRODUCT.get(normalName(product)) ?? normalName(product).replace(/\.js$/, '');
    // Before 1.0, each minor release may break the one before it.
    const minorCounts = !Number.isNaN(minor) && (major === 0 || MINOR_COUNTS.has(packageName));
    return {
      ...claimAt(file, spanAt(block.start + match.index, mention)),
      product,
      packageName,
      release: minorCounts ? [major, minor] : [major],
      isRuntime: RUNTIMES.has(packageName),
      hasMinimumSign: plus === '+' || />=|≥/.test(mention),
    };
  });
}

const editionsIn = (file: ClaimDocument, block: Span): VersionClaim[] =>
  [...file.document.source.slice(block).matchAll(EDITION)].map(({ 0: mention, 1: after, 2: before, index }) => ({
    ...claimAt(file, spanAt(block.start + index, mention)),
    product: 'Rust edition',
    packageName: 'edition',
    release: [Number(after ?? before)],
    isRuntime: false,
    hasMinimumSign: file.document.source.text[block.start + index + mention.length] === '+',
  }));

export function extractVersions(file: ClaimDocument): VersionClaim[] {
  const { blocks, source } = file.document;
  const mayNameEdition = /\b(?:Rust|[Cc]argo|crates?)\b/.test(source.text);
  return blocks
    .filter((block) => isProse(block) && /[ @v^~=≥*`("]\d/.test(block.text))
    .flatMap((block) => [...mentionsIn(file, block), ...(mayNameEdition ? editionsIn(file, block) : [])]);
}
