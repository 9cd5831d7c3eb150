// Finds and parses the client's settings files.

import { findNodeAtLocation, parseTree } from 'jsonc-parser';
import type { Level } from '../types.ts';
import { isRecord, uniqueBy } from '../util/collections.ts';
import { decodeText, detectEncoding } from '../util/encoding.ts';
import { causeOf, systemCause } from '../util/errors.ts';
import { LIMITS } from '../util/limits.ts';
import { join } from '../util/paths.ts';
import { type Span, spanAt } from '../util/spans.ts';
import { occurrences } from '../util/words.ts';
import type { Launch } from './launch.ts';
import { type WrongValue, wrongSettings } from './shapes.ts';

export interface SettingsFile {
  path: string;
  level: Level;
  text: string;
  /** What the client takes from it. */
  data: Record<string, unknown>;
  /** The client ignores the whole file. Of managed settings with a wrong value, it ignores only the wrong values. */
  fault?: { cause: string; offset: number; isWrongValue?: boolean };
}

export const isStringList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === 'string');

const MOST_BRACKETS = 2000;

/** Where a value starts, or the nearest one around it if it is missing. */
function offsetOf(text: string, path: WrongValue['path']): number {
  // The parser recurses, and a file that is nested without end would use up the stack.
  if (occurrences(text, '[') + occurrences(text, '{') > MOST_BRACKETS) return text.indexOf(JSON.stringify(path[0]));
  const root = parseTree(text);
  const nodes = path.map((_, depth) => root && findNodeAtLocation(root, path.slice(0, depth + 1)));
  const node = nodes.findLast(Boolean);
  return (node?.parent?.type === 'property' ? node.parent : node)?.offset ?? 0;
}

/** Drops a wrong value. A list goes as a whole. */
function drop(data: Record<string, unknown>, [key = '', ...rest]: WrongValue['path']): void {
  const inner = data[key];
  if (isRecord(inner) && typeof rest[0] === 'string' && rest[0] in inner) drop(inner, rest);
  else delete data[key];
}

function readSettingsFile({ tree, release }: Launch, path: string, level: Level): SettingsFile {
  let text = '';
  const faulty = (cause: string, offset = 0) => ({ path, level, text, data: {}, fault: { cause, offset } });
  try {
    if (tree.size(path) > LIMITS.settingsBytes) return faulty('it is too large');
    const bytes = tree.read(path);
    const encoding = detectEncoding(bytes);
    // Unlike a memory file, settings may be in UTF-16, as PowerShell writes it.
    const isUtf16 = encoding === 'utf16le' && bytes[0] === 0xff;
    if (encoding !== 'utf8' && encoding !== 'legacy' && !isUtf16) return faulty('it is not UTF-8 text');
    text = decodeText(bytes).replaceAll('\r\n', '\n');
  } catch (error) {
    return faulty(systemCause(error));
  }
  try {
    const data: unknown = text.trim() ? JSON.parse(text) : {};
    if (!isRecord(data)) return faulty('it is not a JSON object');
    const wrong = wrongSettings(data, release);
    if (!wrong[0]) return { path, level, text, data };
    const fault = { cause: wrong[0].cause, offset: offsetOf(text, wrong[0].path), isWrongValue: true };
    if (level !== 'managed') return { path, level, text, data: {}, fault };
    for (const value of wrong) drop(data, value.path);
    return { path, level, text, data, fault };
  } catch (error) {
    return faulty('it is not valid JSON', Number(/position (\d+)/.exec(causeOf(error))?.[1] ?? 0));
  }
}

function settingsPaths({ tree, cwd, repository, personal }: Launch): [string, Level][] {
  const user: [string, Level][] = personal ? [[join(personal.configFolder, 'settings.json'), 'user']] : [];
  const dropIns = personal && join(personal.managedFolder, 'managed-settings.d');
  const managed = dropIns
    ? [
        join(personal.managedFolder, 'managed-settings.json'),
        ...tree.names(dropIns).flatMap((name) => (/^[^.].*\.json$/.test(name) ? [join(dropIns, name)] : [])),
      ]
    : [];
  return [
    ...user,
    [join(cwd, '.claude/settings.json'), 'project'],
    [join(cwd, '.claude/settings.local.json'), 'local'],
    [join(repository?.mainRoot ?? cwd, '.claude/settings.local.json'), 'local'],
    ...managed.map((path): [string, Level] => [path, 'managed']),
  ];
}

/** From the weakest to the strongest. */
export const readSettingsFiles = (launch: Launch): SettingsFile[] =>
  uniqueBy(settingsPaths(launch), ([path]) => path)
    .filter(([path]) => ['file', 'special'].includes(launch.tree.locate(path).kind))
    .map(([path, level]) => readSettingsFile(launch, path, level));

export interface SettingLocation {
  /** Settings can hold credentials, so all of the text but the located string is blank. */
  file: { path: string; text: string };
  span: Span | undefined;
}

/** Where a finding about a setting points: at one of its strings, or else at its key. */
export function locateSetting({ path, text }: SettingsFile, key: string, value = key): SettingLocation {
  const quoted = JSON.stringify(value);
  const at = text.indexOf(quoted, text.indexOf(`"${key}"`));
  if (at < 0) return { file: { path, text: '' }, span: undefined };
  const blank = text.replace(/[^\n]/g, ' ');
  return {
    file: { path, text: blank.slice(0, at) + quoted + blank.slice(at + quoted.length) },
    span: spanAt(at + 1, quoted.slice(1, -1)),
  };
}
