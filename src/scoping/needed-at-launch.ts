// Text that Claude needs before it reads any file, and that a scope would therefore hide.

import { isShellBlock } from '../claims/commands/shell.ts';
import { cue } from '../claims/cues.ts';
import { type Block, isProse } from '../markdown/blocks.ts';
import type { Document } from '../markdown/document.ts';
import { sum } from '../util/collections.ts';
import type { Span } from '../util/spans.ts';

const WORKFLOW_TITLE = cue(
  `workflows?|process(?:es)?|procedures?|checklists?|life ?cycle|protocols?|polic(?:y|ies)|flow|tdd|planning|plans?|gates?|governance
  git|github|commits?|branch(?:es|ing)?|pull requests?|prs?|reviews?|issues?|releases?|releasing|changelog|versioning|deploy\\w*
  commands?(?![- ](?:line|pattern))|run|running|build|building|install\\w*|set ?up|getting started|quick ?start|usage|environment|tooling|dependenc(?:y|ies)
  debugging|troubleshooting|behaviou?r|communication|agents?|skills?|security|secrets?|safety|critical|important|mandatory|never
  adding|creating|how to`,
  '手順|フロー|コマンド|コミット|レビュー|環境|禁止|重要|流程|命令|提交|工作流|环境|安全|部署|调试|명령|커밋|절차|워크플로',
);

const OVERVIEW_TITLE = cue(
  `overview|about|introduction|summary|goals?|purpose|what this is|principles?|philosophy|architecture|orientation|map|stack
  (?<!(?:function|test|class|component|data|code|page) )(?:structure|layout)
  entry points?|(?:key|important|config\\w*) (?:files|paths|directories)|references?|resources|links|see also|index|where|navigation
  gotchas|pitfalls|global|general`,
  '概要|構成|構造|概述|概览|架构|结构|导航|原则|개요|구조',
);

const WORKFLOW_ORDER = cue(
  `(?:before|after|when|prior to) (?:you |each |every |any |an? |the )?(?:commit\\w*|push\\w*|merg\\w+|start\\w*|(?:opening|creating|submitting) (?:an? |the )?(?:pr|pull request)|prs?|pull requests?)
  (?:ask|tell|confirm with|check with) (?:the user|me|first|before)|(?:never|not|n't) (?:run|commit|push|execute)|git (?:commit|push|checkout|rebase|add)`,
  'コミット前|提交前|커밋 전',
);

// Paths and code are left out: the folder `build/` in a title does not make it about building.
const wordsOf = (title: string) => title.replace(/`[^`]*`|\S*\/\S*|\S+\.\w\S*/g, ' ');

export const isWorkflowTitle = (title: string): boolean => WORKFLOW_TITLE.test(wordsOf(title));

/** A map of the project is what leads Claude to the right file, so it cannot wait for one. */
export const isOverviewTitle = (title: string): boolean => OVERVIEW_TITLE.test(wordsOf(title));

/** The fewest words of a title that pass a test, so that a reason can quote them. */
function tellingWords(title: string, isTelling: (text: string) => boolean): string {
  const words = wordsOf(title).match(/[\p{L}\p{N}](?:\S*[\p{L}\p{M}\p{N}])?/gu) ?? [];
  const runs = [1, 2, 3].flatMap((length) => words.map((_, at) => words.slice(at, at + length).join(' ')));
  return runs.find(isTelling) ?? title;
}

/** Why a heading keeps its section at launch, if it does. One word is a hint, so the reason claims no more. */
export function launchHintIn(title: string): string | undefined {
  if (isWorkflowTitle(title))
    return `"${tellingWords(title, isWorkflowTitle)}" in its heading suggests that it is needed at launch`;
  if (isOverviewTitle(title))
    return `"${tellingWords(title, isOverviewTitle)}" in its heading suggests that it is about the whole project`;
  return undefined;
}

export const blocksIn = ({ blocks }: Document, { start, end }: Span): Block[] =>
  blocks.filter((block) => block.start >= start && block.start < end);

const COMMAND =
  /`(?:\.\/\S+|npm|npx|pnpm|yarn|bunx?|make|just|mise|task|go|cargo|uv|poetry|python3?|pytest|bundle|bin\/\w+|composer|flutter|dart|dotnet|docker|gh|git) [^`]+`/;

/** Why the body of a section is about the way of working, if it is. */
export function workflowIn(document: Document, span: Span): string | undefined {
  const blocks = blocksIn(document, span).filter(({ kind }) => kind !== 'heading');
  const order = blocks.filter(isProse).find(({ text }) => WORKFLOW_ORDER.test(text));
  if (order) return `line ${document.source.lineOf(order.start)} is about workflow`;
  const lines = blocks.flatMap((block) =>
    block.text
      .split('\n')
      .map((line) => ({ line, isCommand: (isShellBlock(block) && block.language !== '') || COMMAND.test(line) })),
  );
  const commands = sum(lines, ({ line, isCommand }) => (isCommand ? line.length : 0));
  return commands > sum(lines, ({ line }) => line.length) / 3 ? 'over a third of it is lines with commands' : undefined;
}
