// What the words around a reference say about it. The cues cover English, Japanese, Chinese and Korean.

import type { Document } from '../markdown/document.ts';
import { blankOut, codeSpans } from '../markdown/inline.ts';
import { leadIns } from '../markdown/lead-ins.ts';
import { once } from '../util/collections.ts';
import { type Span, spanHolding } from '../util/spans.ts';

/** English words, parted by `|` or a line end, and CJK words, which have no boundaries. */
export function cue(english: string, cjk: string): { test(text: string): boolean } {
  // Two small patterns without the `i` flag compile many times faster than one with it, and only when needed.
  const inEnglish = once(() => new RegExp(`\\b(?:${english.replace(/\s*\n\s*/g, '|')})\\b`));
  const inCjk = once(() => new RegExp(cjk));
  return {
    test: (text) =>
      inEnglish().test(text.toLowerCase().replace(/[^\0-\x7f]/g, '~')) ||
      (/[^\0-\x7f]/.test(text) && inCjk().test(text)),
  };
}

const GONE = cue(
  `remov(?:ed|al|ing)|delet(?:ed|ion|ing)|dropped|retired|deprecated|obsolete|gone|absent|missing|dead|stale|phantom
  renamed|replace[sd]|supersede[sd]|moved|migrated|merged into|folded|absorbed|extracted|split (?:out|from|into)|consolidated
  former(?:ly)?|previous(?:ly)?|original(?:ly)?|historical(?:ly)?|old|legacy|used to|no longer|any ?more|was|were|had|lived|once
  (?:does|do|did|must|should)(?: not|n't) (?:exist|have|keep|maintain|use|ship)|no such|non-?existent|there (?:is|are) no|not (?:in|part of|kept|committed|included|present|tracked)
  (?:never|not|n't) (?:re-?)?(?:create|add|introduce|commit|put|use|run|reference|restore|bring)|instead of|rather than|not(?= \\0)|no(?= (?:\\w+ ){0,2}\\0)`,
  '削除|廃止|撤去|旧|以前|かつて|移動|移行|改名|統合|存在しない|ではなく|しない|禁止|删除|刪除|移除|废弃|廢棄|弃用|不再|原来|原先|迁移|重命名|不存在|不要|而不是|삭제|제거|폐기|폐지|이전|기존|없|않|금지|대신|❌',
);

const NOT_YET = cue(
  `creat(?:e[sd]?|ing)|generat(?:e[sd]?|ing)|writ(?:es?|ten|ing)|saves?|saved|emit(?:s|ted)?|produce[sd]?|outputs?|scaffold\\w*|initiali[sz]ed|copy|copied|installs?|installed
  new|will|would|planned|future|todo|proposed|optional(?:ly)?|temporary|run ?time|git-?ignored|user-owned|only while|untracked|local(?:ly)?
  if (?:it |one |\\0+ )?(?:exists?|present|available|any)|when present|upstream|(?:another|other|separate|sibling|external|their|that) (?:\\w+ )?(?:repo|project)\\w*`,
  '作成|生成|出力|保存|新規|予定|あれば|创建|新建|输出|写入|计划|如果|생성|작성|출력|저장|예정|있으면',
);

const EXAMPLE = cue(
  `e\\.g|eg|i\\.e|for (?:example|instance)|examples?|such as|like|say|imagine|suppose|named?|naming|called|convention|pattern|format|becomes?|maps? to
  add(?:s|ing)?|put|place|goes|go in|belongs?|each|every|any|per|your|avoid|never|bad|wrong|good|if|when|may|might|can|could|should`,
  '例|など|たとえば|命名|追加|比如|如[:：]|添加|新增|예시|예[:：)]|예를|추가|→|->|✅',
);

const MOST_CHARACTERS = 400;
const CUE_DISTANCE = 140;

/** The sentence or table row around a span, with code blanked out so that a name such as `old.ts` is no cue. */
export function sentenceAround({ source, blocks }: Document, span: Span): string {
  const line = source.lineSpan(source.lineOf(span.start));
  const block = spanHolding(blocks, span.start);
  const isByLine = !block || block.kind === 'code' || source.text[line.start] === '|';
  const outer = isByLine ? line : block;
  const from =
    outer.end - outer.start > 8 * MOST_CHARACTERS ? Math.max(outer.start, span.start - MOST_CHARACTERS) : outer.start;
  const written = source.text.slice(from, Math.min(outer.end, span.end + 2 * MOST_CHARACTERS));
  const own = { start: span.start - from, end: Math.min(span.end - from, written.length) };
  const text = blankOut(blankOut(written, codeSpans(written), '\0'), [own], '\0')
    .replace(/[*_]/g, ' ')
    .replace(/(?<![\w./-])[\w.-]*\/[\w./-]*\.\w+/g, (path) => '\0'.repeat(path.length));
  const ends = [...text.matchAll(/(?<!\be\.g|\bi\.e|\betc|\bvs)[.!?](?=\s)|[。！？]/g)].map(({ index }) => index + 1);
  // In a long sentence or row, a word far off is about something else.
  const start = Math.max(
    ends.findLast((end) => end <= own.start) ?? 0,
    text.lastIndexOf(' ', own.start - CUE_DISTANCE),
  );
  const end = Math.min(
    ends.find((at) => at >= own.end) ?? text.length,
    text.indexOf(' ', own.end + CUE_DISTANCE) >>> 0,
  );
  return text.slice(start, end).replace(/\s+/g, ' ');
}

export interface Cues {
  /** It is described as removed, or as what not to use. */
  isGone: boolean;
  /** It is to be created, generated, optional or elsewhere. */
  isNotYet: boolean;
  /** It may only illustrate something. */
  isExample: boolean;
}

export function cuesAround(document: Document, span: Span): Cues {
  const sentence = sentenceAround(document, span);
  const { heading, intro } = leadIns(document, span.start);
  const introduction = intro ? sentenceAround(document, { start: intro.end - 1, end: intro.end }) : '';
  const title = heading?.text.replace(/`[^`]*`/g, '') ?? '';
  const isHistory =
    /\b(removed|deleted|deprecated|retired|legacy|history|changelog|migrat\w+|anti-?patterns?)\b|廃止|削除|履歴|废弃|删除|历史|삭제|폐기|이력/i;
  return {
    isGone: GONE.test(sentence) || isHistory.test(title) || isHistory.test(introduction),
    isNotYet: NOT_YET.test(sentence),
    get isExample() {
      return (
        EXAMPLE.test(sentence) ||
        EXAMPLE.test(introduction) ||
        NOT_YET.test(introduction) ||
        /\b(examples?|naming|add\w*|new|creat\w+|how to|templates?)\b|例|追加|添加|예시/i.test(title)
      );
    },
  };
}
