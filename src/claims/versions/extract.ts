// Finds the versions that prose gives for packages: "React 17", "Next.js 14", `vite@5`.
import { ECOSYSTEMS } from '../../ecosystems/list.ts';
import { isProse } from '../../markdown/blocks.ts';
import type { MemoryFile } from '../../memory/memory-file.ts';
import { spanAt } from '../../util/spans.ts';
import { escapeRegExp } from '../../util/words.ts';
import { type Claim, claimAt } from '../claim.ts';

/** "The project uses this major version of this package." */
export interface VersionClaim extends Claim {
  kind: 'version';
  /** The name as the text writes it. */
  product: string;
  /** The name as a manifest would write it, in lower case. */
  packageName: string;
  major: number;
  /** As in "React 18+". */
  isMinimum: boolean;
}

const PRODUCTS = ECOSYSTEMS.flatMap(({ versions }) => Object.entries(versions?.products ?? {}));
const PACKAGE_OF_PRODUCT = new Map(PRODUCTS.map(([product, name]) => [product.toLowerCase(), name]));
const NAME = [
  ...PRODUCTS.flatMap(([product]) => (product.includes(' ') ? escapeRegExp(product) : [])),
  String.raw`@?[A-Za-z][\w./-]{1,40}`,
].join('|');
/** The end of bold text or code, then `@`, a space or the border of a table cell. */
const SEPARATOR = /(?:\*\*|`)?(?:@\^?|:? \(?[v^]?| \| v?)/.source;
const MENTION = new RegExp(
  String.raw`(?<![\w@/.-])(${NAME})${SEPARATOR}(\d{1,2})((?:\.[\dx]+){0,2})(\+?)(?![\w%/-]|[.,]\d)`,
  'g',
);

/** Words that are packages too. "Next 3 steps" is no claim; "Next.js 14" and "next@14" are. */
const EVERYDAY_WORD =
  /^(?:next|requests?|click|time|log|debug|open|path|url|buffer|process|events|stream|once|diff|table|history|build|test|canvas|query|color|config|retry|cache|version|step|phase|level|python|go|rust)$/;
/** "UUID v5" is a version of the standard, and "Redis 7" one of the server, not of the package with that name. */
const STANDARD_OR_SERVER =
  /^(?:uuid|openapi|swagger|https?|oauth2?|json|yaml|toml|xml|html|css|ip|tls|ssl|sha|utf|postgres|mysql|redis|mongodb|sqlite)$/;

/** Tells a package and its version from any other word that a number follows. */
function namesPackage(mention: string, product: string, hasMinor: boolean): boolean {
  const lower = product.toLowerCase();
  if (EVERYDAY_WORD.test(lower)) return mention.includes('@');
  if (STANDARD_OR_SERVER.test(lower) && !mention.includes('@')) return false;
  const looksLikeVersion = hasMinor || /[@v^]\d+\+?$/.test(mention);
  const looksLikeName = product !== lower || mention.includes('`');
  return looksLikeVersion || looksLikeName;
}

export function extractVersions(file: MemoryFile): VersionClaim[] {
  const { source, blocks } = file.document;
  return blocks
    .filter((block) => isProse(block) && /[ @v^]\d/.test(block.text))
    .flatMap((block) =>
      [...source.slice(block).matchAll(MENTION)].flatMap((match) => {
        const [mention, product = '', major, minor, plus] = match;
        if (!namesPackage(mention, product, minor !== '')) return [];
        const lower = product.toLowerCase();
        return {
          ...claimAt('version', file, spanAt(block.start + match.index, mention)),
          product,
          packageName: PACKAGE_OF_PRODUCT.get(lower) ?? lower.replace(/\.js$/, ''),
          major: Number(major),
          isMinimum: plus === '+',
        };
      }),
    );
}
