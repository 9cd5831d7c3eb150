// Adds memlint's hooks to the bytes of a settings file that Claude Code can parse.

import { isRecord } from '../util/collections.ts';
import { decodeText, detectEncoding } from '../util/encoding.ts';
import { HOOK_EVENTS } from './init-claude-hooks.ts';
import { appendToJson } from './json-append.ts';

type Hooks = Record<string, { hooks: Record<string, unknown>[] }[]>;

function assertHooks(hooks: unknown): asserts hooks is Hooks {
  if (!isRecord(hooks)) throw new Error('hooks must be an object');
  for (const [event, groups] of Object.entries(hooks)) {
    if (!Array.isArray(groups)) throw new Error(`hooks.${event} must be a list`);
    const at = groups.findIndex(
      (group) => !isRecord(group) || !Array.isArray(group.hooks) || !group.hooks.every(isRecord),
    );
    if (at >= 0) throw new Error(`hooks.${event}[${at}] must be an object with a list of objects under "hooks"`);
  }
}

/** A command line that the user has changed or written is still memlint's hook. */
function callsMemlint({ command, args }: Record<string, unknown>): boolean {
  const line = JSON.stringify([command, args]);
  return line.includes('memlint') && line.includes('claude-hook');
}

/** The file with `group` under each event that lacks memlint's hook. Every byte of the original stays. */
export function withHooks(original: Buffer, group: object): Buffer {
  const isBlank = decodeText(original).trim() === '';
  const { hooks }: { hooks?: unknown } = isBlank ? {} : JSON.parse(decodeText(original));
  // Latin-1 gives each byte a character of its own, so even bytes that are not valid UTF-8 come back unchanged.
  const encoding = detectEncoding(original) === 'utf16le' ? 'utf16le' : 'latin1';
  const whole = original.toString(encoding) + (isBlank ? '{}\n' : '');
  const start = whole.indexOf('{');
  // jsonc-parser would stumble over a byte-order mark.
  let text = whole.slice(start);
  if (hooks === undefined) {
    text = appendToJson(text, [], Object.fromEntries(HOOK_EVENTS.map((event) => [event, [group]])), 'hooks');
  } else {
    assertHooks(hooks);
    for (const event of HOOK_EVENTS) {
      const groups = hooks[event];
      if (!groups) text = appendToJson(text, ['hooks'], [group], event);
      else if (!groups.some((known) => known.hooks.some(callsMemlint)))
        text = appendToJson(text, ['hooks', event], group);
    }
  }
  return Buffer.from(whole.slice(0, start) + text, encoding);
}
