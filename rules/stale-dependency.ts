import { cuesAround, sentenceAround } from '../src/claims/cues.ts';
import { requirementsOf } from '../src/ecosystems/dependencies.ts';
import { manifestsOf } from '../src/ecosystems/manifests.ts';
import { isProse } from '../src/markdown/blocks.ts';
import type { MemoryFile } from '../src/memory/memory.ts';
import { defineRule } from '../src/rule-api/rule.ts';
import { groupBy } from '../src/util/collections.ts';
import { spanAt } from '../src/util/spans.ts';
import { escapeRegExp } from '../src/util/words.ts';

const CLAIM =
  /(?<![\w@/.-])((?:Tailwind CSS|React (?:Native|Router|Query)|TanStack Query|Material UI)|@?[A-Za-z][\w./-]{1,40})(?:\*\*|`)?(?:@\^?|:? \(?[v^]?| \| v?)(\d{1,2})((?:\.[\dx]+){0,2})(\+?)(?![\w%/-]|[.,]\d)/g;

const PACKAGES: Record<string, string | undefined> = {
  'tailwind css': 'tailwindcss',
  tailwind: 'tailwindcss',
  'react query': '@tanstack/react-query',
  'tanstack query': '@tanstack/react-query',
  'material ui': '@mui/material',
  mui: '@mui/material',
  angular: '@angular/core',
  nestjs: '@nestjs/core',
  sveltekit: '@sveltejs/kit',
  biome: '@biomejs/biome',
  nodejs: 'node',
  nextjs: 'next',
};

/** Words that are packages too. "Next 3 steps" is no claim; "Next.js 14" and "next@14" are. */
const EVERYDAY =
  /^(?:next|requests?|click|time|log|debug|open|path|url|buffer|process|events|stream|once|diff|table|history|build|test|canvas|query|color|config|retry|cache|version|step|phase|level|python|go|rust)$/;
/** "UUID v5" is a version of the standard, not of the package with its name. */
const STANDARDS =
  /^(?:uuid|openapi|swagger|https?|oauth2?|json|yaml|toml|xml|html|css|ip|tls|ssl|sha|utf|postgres|mysql|redis|mongodb|sqlite)$/;
const ELSEWHEN =
  /\b(?:from|since|before|after|until|upgrad\w+|migrat\w+|support\w*|compatib\w+|requires?|introduc\w+|added|breaks?|broke|unlike|than|vs|versus|or|not|never|avoid|when|if|in|on|of|to|only|will|plan\w*)\b|以前|以降|から|移行|升级|迁移|兼容|부터|이전|호환/i;

function claimsIn(file: MemoryFile) {
  const { source, blocks } = file.document;
  return blocks
    .filter((block) => isProse(block) && /[ @v^]\d/.test(block.text))
    .flatMap((block) =>
      [...source.slice(block).matchAll(CLAIM)].flatMap(
        ({ 0: whole, 1: written = '', 2: major, 3: minor, 4: plus, index }) => {
          const lower = written.toLowerCase();
          if (STANDARDS.test(lower) && !whole.includes('@')) return [];
          const isVersion = minor !== '' || /[@v^]\d+\+?$/.test(whole);
          if (EVERYDAY.test(lower) ? !whole.includes('@') : !isVersion && written === lower && !whole.includes('`'))
            return [];
          const name = PACKAGES[lower] ?? lower.replace(/\.js$/, '').replace(' ', '-');
          return [
            {
              file,
              name,
              written,
              major: Number(major),
              isMinimum: plus === '+',
              span: spanAt(block.start + index, whole),
            },
          ];
        },
      ),
    );
}

export default defineRule({
  id: 'stale-dependency',
  group: 'drift',
  severity: 'warning',
  needs: ['manifests'],
  freshness: 'stale',
  summary: 'The text names a major version that the manifest contradicts',
  explanation: `"React 17" in memory makes Claude write React 17 code, long after the upgrade. Versions are compared with
\`package.json\`, \`pyproject.toml\`, \`go.mod\` and \`Cargo.toml\`.

Only the major version counts, and it is enough for one manifest in the repository to allow it. Sentences about upgrades,
history or compatibility are left alone.`,
  examples: {
    failing: {
      files: { 'CLAUDE.md': '- React 17 with hooks\n', 'package.json': '{ "dependencies": { "react": "^19.1.0" } }\n' },
    },
    passing: {
      files: { 'CLAUDE.md': '- React 19 with hooks\n', 'package.json': '{ "dependencies": { "react": "^19.1.0" } }\n' },
    },
  },
  check({ memory, project }) {
    const claims = memory.aboutProject
      .flatMap((file) => project.withinLimit(file, 'versions', claimsIn(file)))
      .filter(({ file, span }) => {
        const [before = ''] =
          /(?:\S+ ){0,3}\S*$/.exec(
            file.document.source.text
              .slice(Math.max(0, span.start - 60), span.start)
              .split('\n')
              .at(-1) ?? '',
          ) ?? [];
        return !ELSEWHEN.test(before.replace(/\b(built|based|runs?|written) (on|in)\b/i, ''));
      });
    if (claims.length === 0) return [];
    const hints = new RegExp(
      `(?:^|["'/])(?:${[...new Set(claims.map(({ name }) => escapeRegExp(name)))].join('|')})(?![\\w-])`,
      'im',
    );
    const byName = groupBy(requirementsOf(manifestsOf(project), hints), ({ name }) => name);
    return claims.flatMap(({ file, name, written, major, isMinimum, span }) => {
      const requirements = byName.get(name) ?? [];
      const [first] = requirements;
      // A 0.x package that is named after a product does not share its numbers.
      if (
        !first ||
        first.highest === 0 ||
        requirements.some(({ lowest, highest }) => major <= highest && (isMinimum || major >= lowest))
      )
        return [];
      const isElsewhen =
        /upgrad|migrat|compatib|support|移行|升级|迁移|兼容|호환|以上|이상|or (later|newer|higher|above)/i.test(
          sentenceAround(file.document, span),
        );
      const namesCurrent = claims.some(
        (other) =>
          other.file === file &&
          other.name === name &&
          other.major === first.lowest &&
          Math.abs(other.span.start - span.start) < 200,
      );
      if (isElsewhen || namesCurrent || cuesAround(file.document, span).isGone) return [];
      return {
        file,
        span,
        message: `Claude will write for ${written} ${major}, which this project does not use`,
        cause: `${project.show(project.absolute(first.manifest))} has ${name} ${first.range}`,
        remedy: `write ${written} ${first.lowest}, or leave the version out`,
      };
    });
  },
});
