// What the words around a tree say about it. They count only where time does not decide.

import type { Document } from '../../markdown/document.ts';
import { leadIns } from '../../markdown/lead-ins.ts';
import { cue } from '../cues.ts';
import type { Entry } from './extract.ts';

// The cues for sentences do not fit here: a comment such as "Create and delete sessions" says what a file does.
const NOT_THERE_TODAY = cue(
  String.raw`generated|auto-?generated|git-?ignored|ignored|untracked|not (?:yet|committed|tracked|checked in|in git)|created
    optional|if (?:needed|any|present|required|applicable)|as needed|planned|future|todo|tbd|wip|proposed|coming|to be \w+
    outputs?|artifacts?|at run ?time|local only|removed|deleted|deprecated|renamed|moved|formerly|e\.g|example|new(?! [a-z])`,
  '生成|予定|任意|削除|廃止|可选|计划|待|删除|废弃|생성|예정|선택|삭제|❌',
);

const OTHER_TIME = cue(
  `should|new|add(?:ing)?|creat(?:e[sd]?|ing)|generate[sd]?|produce[sd]?|outputs?|installed|run ?time|recommended|suggested
    planned|proposed|target|future|will|would|before|old|previous|legacy|removed|bad|wrong|avoid`,
  '推奨|予定|生成|新規|推荐|计划|新增|권장|예정|생성|❌',
);

const TEMPLATE = cue(
  String.raw`examples?|e\.g|for instance|such as|like this|typical(?:ly)?|templates?|skeleton|scaffold\w*|boilerplate|samples?
    standard|each|every|your`,
  '例|テンプレート|模板|예시|템플릿',
);

/** Whether an entry's comment calls it generated, optional, planned or removed. */
export const isCalledAbsent = ({ source }: Document, { comment }: Pick<Entry, 'comment'>): boolean =>
  NOT_THERE_TODAY.test(source.slice(comment));

/**
 * What the heading and the last sentence before a tree call it: a picture of another time (a plan, an output or the
 * past), or a template.
 */
export function introducedAs(document: Document, start: number): 'other-time' | 'template' | undefined {
  const { heading, intro } = leadIns(document, start);
  const sentence = intro?.text
    .slice(-300)
    .split(/[.!?。]\s/)
    .at(-1);
  const words = `${heading?.text.slice(0, 300) ?? ''}\n${sentence ?? ''}`.replace(/`[^`]*`/g, '');
  return OTHER_TIME.test(words) ? 'other-time' : TEMPLATE.test(words) ? 'template' : undefined;
}
