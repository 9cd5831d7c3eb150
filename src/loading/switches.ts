// The environment variables that turn memory off.
import type { Level } from '../types.ts';
import { isRecord } from '../util/collections.ts';
import { below } from '../util/paths.ts';
import type { Launch } from './launch.ts';
import type { SettingsFile } from './settings-files.ts';

/** `launch` and `reads` stand for all that loads then, and `indexes` for auto memory and that of subagents. */
type Part = 'launch' | 'reads' | 'indexes';

const ALL_LEVELS: readonly Level[] = ['user', 'project', 'local', 'managed'];
const PERSONAL_LEVELS: readonly Level[] = ['user', 'managed'];
export const AUTO_MEMORY_SWITCH = 'CLAUDE_CODE_DISABLE_AUTO_MEMORY';
const SAFE_MODE = 'CLAUDE_CODE_SAFE_MODE';
const REMOTE = 'CLAUDE_CODE_REMOTE';

/** `levels` are the settings in whose `env` a switch counts. */
const SWITCHES: { name: string; stops: readonly Part[]; levels: readonly Level[] }[] = [
  { name: SAFE_MODE, stops: ['launch', 'reads', 'indexes'], levels: PERSONAL_LEVELS },
  { name: 'CLAUDE_CODE_SIMPLE', stops: ['launch', 'reads', 'indexes'], levels: PERSONAL_LEVELS },
  { name: 'CLAUDE_CODE_DISABLE_CLAUDE_MDS', stops: ['launch', 'reads'], levels: ALL_LEVELS },
  { name: 'CLAUDE_CODE_DISABLE_ATTACHMENTS', stops: ['reads'], levels: PERSONAL_LEVELS },
  { name: AUTO_MEMORY_SWITCH, stops: ['indexes'], levels: ALL_LEVELS },
  { name: REMOTE, stops: ['indexes'], levels: [] },
];

export interface Switch {
  /** That it is set, and where. */
  reason: string;
  stops: readonly Part[];
  /** False if memory is modelled as if it were not set. */
  isHeeded: boolean;
}

/** The value of a variable for the client, and the settings file that gives it, if one does. */
export function variableIn({ personal }: Launch, files: readonly SettingsFile[], name: string) {
  const setIn = ({ data: { env } }: SettingsFile) => (isRecord(env) ? env[name] : undefined);
  const file = files.findLast((one) => setIn(one) !== undefined);
  const given = file ? setIn(file) : personal?.env[name];
  const value = typeof given === 'object' ? '' : String(given ?? '').trim();
  return { file, isOn: /^(1|true|yes|on)$/i.test(value), isOff: /^(0|false|no|off)$/i.test(value) };
}

/** The switches that are on. */
export function switchesOf(launch: Launch, files: readonly SettingsFile[]): Switch[] {
  return SWITCHES.flatMap(({ name, stops, levels }) => {
    const counting = files.filter(({ level }) => levels.includes(level));
    const { file, isOn } = variableIn(launch, counting, name);
    const isOverruled = name === REMOTE && variableIn(launch, files, AUTO_MEMORY_SWITCH).isOff;
    if (!isOn || isOverruled || (name === SAFE_MODE && !launch.release.safeMode)) return [];
    // One person's switch says nothing of the project's files, which still load for everyone else.
    const isAboutTheFiles = !!file && (name === AUTO_MEMORY_SWITCH || !PERSONAL_LEVELS.includes(file.level));
    const where = file ? (below(launch.cwd, file.path) ?? file.path) : 'the environment';
    return { reason: `${name} is set in ${where}`, stops, isHeeded: isAboutTheFiles || !!launch.heedsAllSwitches };
  });
}

export function describeSwitch({ reason, stops, isHeeded }: Switch): string {
  const effect = stops.includes('launch')
    ? 'Claude Code loads no memory'
    : stops.includes('reads')
      ? 'reading a file loads no memory'
      : 'Claude Code loads no auto memory';
  return `${reason}, so ${effect}.${isHeeded ? '' : ' This report is on what loads without it.'}`;
}
