// What the text around a command may say to show that it is not meant to work here and now.

import type { ManifestFiles } from '../../ecosystems/manifest-files.ts';
import { readJson, stringsIn, tableAt } from '../../ecosystems/shared/data.ts';
import { leadIns } from '../../markdown/lead-ins.ts';
import { isPlaceholder } from '../../markdown/placeholders.ts';
import { spanHolding } from '../../util/spans.ts';
import { escapeRegExp } from '../../util/words.ts';
import type { Claim } from '../claim.ts';
import { CALLED_GONE, cuesAround, hasCue, sentenceAround } from '../cues.ts';
import type { NameClaim } from './extract.ts';

/** A name made of these words, such as `crate-name` or `feature:module`, stands for one that the reader chooses. */
const GENERIC_NAME =
  /^(?:@?(?:package|pkg|crate|module|workspace|project|feature|scope|org|group|extra|name|path|[a-z])(?:[-_:/]|$))+$|[-_]name$|(?:^|[:/])(?:my|your|example)[-_]/i;
/** "lighthouse installs with `…": the sentence starts with a name, in bold or in lower case, and tells how that works. */
const ABOUT_NAMED_THING = /^(?:\*\*([\w.-]+)\*\*|([a-z][\w.-]*)) (?:[^.`]{0,200} )?\w+s (?:with|via|using) `$/;

const blockOf = ({ file, span }: Claim) => spanHolding(file.document.blocks, span.start);

export const blockMentions = (claim: Claim, words: string): boolean =>
  new RegExp(`(?<![\\w:-])${escapeRegExp(words)}(?![\\w-]|:\\w)`).test(blockOf(claim)?.text ?? '');

function isAboutOtherProject(claim: Claim, files: ManifestFiles): boolean {
  const block = blockOf(claim);
  const before = block?.text.slice(0, Math.max(0, block.text.indexOf(claim.text))) ?? '';
  const [, bold, plain] = ABOUT_NAMED_THING.exec(before) ?? [];
  const subject = bold ?? plain;
  return subject !== undefined && !files.hasFolder(subject) && !files.hasFolder(subject.toLowerCase());
}

/** Why a name that the manifests lack is no fault. A name that history held is this project's, and is no stand-in. */
export function excuseForName(claim: NameClaim, files: ManifestFiles, wasDefined: boolean): string | undefined {
  const { name, nameKind, file } = claim;
  const cues = cuesAround(file.document, name);
  if (cues.isGone) return CALLED_GONE;
  if (wasDefined) return undefined;
  const isStandIn = nameKind.family !== 'task' && GENERIC_NAME.test(name.text);
  if (isStandIn || isPlaceholder(name.text)) return 'the name is a placeholder';
  if (blockOf(claim)?.kind === 'code') return undefined;
  if (cues.mayBeAbsent && hasCue('taskMayBeAbsent', sentenceAround(file.document, name)))
    return 'the text says that it is yet to be added, or belongs to another project';
  return isAboutOtherProject(claim, files) ? 'the sentence is about another project' : undefined;
}

/** Why a command that should not be run may stand in the text. */
export function excuseForWrongCommand(claim: Claim, files: ManifestFiles): string | undefined {
  const { file, span, text } = claim;
  const { heading, intro } = leadIns(file.document, span.start);
  const leadIn =
    intro && /[:：]\W*$/.test(intro.text.slice(-10))
      ? sentenceAround(file.document, { start: intro.end - 1, end: intro.end })
      : '';
  const around = [sentenceAround(file.document, span), heading?.text ?? '', leadIn];
  if (cuesAround(file.document, span).isGone || around.some((words) => hasCue('forbidden', words))) return CALLED_GONE;
  const denied = stringsIn(tableAt(readJson(files, '.claude/settings.json'), 'permissions').deny);
  const isDenied = denied.some((rule) => {
    const prefix = /^Bash\(([^*]+?)[: ]?\*?\)$/.exec(rule)?.[1];
    return prefix !== undefined && `${text} `.startsWith(`${prefix} `);
  });
  return isDenied ? "the project's settings deny it, so the text warns against it" : undefined;
}
