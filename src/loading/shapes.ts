// The values for which the client drops a settings file or a subagent. fixtures/loading/shapes.json holds the evidence.
// What is not listed here is not checked, and so is taken as sound.
import * as v from 'valibot';
import { isRecord, once } from '../util/collections.ts';
import { listOf, shorten } from '../util/words.ts';
import type { Release } from './releases.ts';

export interface WrongValue {
  /** The keys and indexes that lead to it. */
  path: (string | number)[];
  cause: string;
}

/** The events whose hooks can stop a tool. The client drops all else rather than run without one of them. */
const GUARD_EVENTS = ['PreToolUse', 'PermissionRequest'];
/** The keys below these are the user's own names. */
const FREE_NAMES = ['env', 'mcpServers'];
const DEEPEST_STRAY = 4;
const MODES = ['default', 'manual', 'acceptEdits', 'plan', 'auto', 'dontAsk', 'bypassPermissions'];

const shapes = once(() => {
  const text = v.string('must be a string');
  const flag = v.boolean('must be true or false');
  const strings = v.array(text, 'must be a list of strings');
  const oneOf = (...values: string[]) =>
    v.picklist(values, `must be ${values.length > 1 ? 'one of ' : ''}${listOf(values, values.length)}`);
  const anyObject = v.custom<Record<string, unknown>>(isRecord, 'must be an object');
  const object = (required: v.ObjectEntries, optional: v.ObjectEntries = {}) => {
    const others = Object.entries(optional).map(([key, shape]) => [key, v.optional(shape)] as const);
    return v.pipe(anyObject, v.looseObject({ ...required, ...Object.fromEntries(others) }, 'is missing'));
  };
  const mapOf = (shape: v.GenericSchema) => v.pipe(anyObject, v.record(v.string(), shape));
  const each = (shape: v.GenericSchema, ...keys: string[]) => Object.fromEntries(keys.map((key) => [key, shape]));
  const aboveZero = v.pipe(v.number('must be a number'), v.gtValue(0, 'must be above 0'));

  const common = { timeout: aboveZero, once: flag, ...each(text, 'if', 'statusMessage') };
  const hookTypes = new Map<unknown, v.GenericSchema>([
    [
      'command',
      object({ command: text }, { ...common, args: strings, async: flag, shell: oneOf('bash', 'powershell') }),
    ],
    ['prompt', object({ prompt: text }, common)],
    ['agent', object({ prompt: text }, common)],
    ['http', object({ url: v.pipe(text, v.url('must be a URL')) }, common)],
    ['mcp_tool', object({ server: text, tool: text }, common)],
  ]);
  const untyped = object({ type: oneOf(...[...hookTypes.keys()].map(String)) });
  const hook = v.lazy((input) => (isRecord(input) && hookTypes.get(input.type)) || untyped);
  const groups = v.array(object({ hooks: v.array(hook, 'must be a list') }, { matcher: text }), 'must be a list');

  const settings = object(
    {},
    {
      ...each(text, '$schema', 'agent', 'apiKeyHelper', 'autoMemoryDirectory', 'claudeMd', 'language', 'model'),
      ...each(text, 'outputStyle', 'plansDirectory'),
      ...each(flag, 'alwaysThinkingEnabled', 'autoMemoryEnabled', 'disableAllHooks', 'enableAllProjectMcpServers'),
      ...each(flag, 'includeCoAuthoredBy', 'respectGitignore'),
      attribution: v.lazy((input) => (typeof input === 'boolean' ? flag : object({}, each(text, 'commit', 'pr')))),
      claudeMdExcludes: strings,
      cleanupPeriodDays: v.pipe(aboveZero, v.integer('must be a whole number')),
      enabledPlugins: mapOf(v.lazy((input) => (Array.isArray(input) ? strings : flag))),
      env: anyObject,
      permissions: object(
        {},
        {
          ...each(v.array(v.unknown(), 'must be a list'), 'allow', 'ask', 'deny'),
          additionalDirectories: strings,
          defaultMode: oneOf(...MODES),
          disableBypassPermissionsMode: oneOf('disable'),
        },
      ),
      sandbox: object({}, { enabled: flag }),
      skillOverrides: mapOf(oneOf('on', 'off', 'name-only', 'user-invocable-only')),
      statusLine: object({ type: oneOf('command'), command: text }),
    },
  );
  return { settings, groups, anyObject };
});

function wrongValue(path: WrongValue['path'], fault: string): WrongValue {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${shorten(step, 40)}`));
  return { path, cause: `${steps.join('').slice(1)} ${fault}` };
}

const against = (shape: v.GenericSchema, value: unknown, ...start: string[]): WrongValue[] =>
  (v.safeParse(shape, value).issues ?? []).map(({ path = [], message }) =>
    wrongValue([...start, ...path.map(({ key }) => (typeof key === 'number' ? key : String(key)))], message),
  );

/** Guard hooks in a place where they would not run, such as beside `hooks` or under a key that was renamed. */
function strayGuards(data: unknown, path: WrongValue['path'] = []): WrongValue[] {
  if (typeof data !== 'object' || !data || path.length > DEEPEST_STRAY) return [];
  return Object.entries(data).flatMap(([key, value]) => {
    const here = [...path, Array.isArray(data) ? Number(key) : key];
    if (!GUARD_EVENTS.includes(key)) return FREE_NAMES.includes(key) ? [] : strayGuards(value, here);
    const isEmpty = !value || (Array.isArray(value) && value.length === 0);
    return isEmpty || `${path}` === 'hooks' ? [] : wrongValue(here, 'must be directly under hooks');
  });
}

function wrongGuards(hooks: unknown, { guardedHooks }: Release): WrongValue[] {
  return GUARD_EVENTS.flatMap((event) =>
    isRecord(hooks) && (guardedHooks ? (hooks[event] ?? null) !== null : Array.isArray(hooks[event]))
      ? against(shapes().groups, hooks[event], 'hooks', event)
      : [],
  );
}

export function wrongSettings(data: Record<string, unknown>, release: Release): WrongValue[] {
  const { hooks } = data;
  const wrong = [...against(shapes().settings, data), ...wrongGuards(hooks, release)];
  if (!release.guardedHooks) return wrong;
  const lacksEvents = Array.isArray(hooks) ? hooks.some(isRecord) : isRecord(hooks) && Array.isArray(hooks.hooks);
  return [...wrong, ...(lacksEvents ? [wrongValue(['hooks'], 'must map each event to a list')] : strayGuards(data))];
}

/** Why the client drops a subagent with this frontmatter, if it does. */
export function whySubagentIsDropped(fields: Record<string, unknown>, release: Release): string | undefined {
  const { name, description, hooks } = fields;
  if (!name || !description) return 'no name or no description can be read from its frontmatter';
  if (typeof name !== 'string') return 'its name is no text';
  if (typeof description !== 'string') return 'its description is no text';
  if (release.plainAgentNames && /:|^-|^.{257}/.test(name))
    return 'its name holds a colon, starts with a hyphen or is over 256 characters long';
  if (!release.guardedHooks) return undefined;
  const wrong = [
    ...against(v.nullish(shapes().anyObject), hooks, 'hooks'),
    ...wrongGuards(hooks, release),
    ...strayGuards(fields),
  ];
  return wrong[0]?.cause;
}
