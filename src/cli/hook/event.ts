import { isRecord } from '../../util/collections.ts';

export interface ToolCall {
  name: string;
  input: Record<string, unknown>;
  response: unknown;
}

export interface HookEvent {
  name: string;
  session: string;
  cwd: string;
  /** Of a SessionStart: startup, resume, compact or clear. */
  source: string | undefined;
  calls: ToolCall[];
}

/** What the hook says, and to whom. */
export interface Reply {
  toModel?: string | undefined;
  toUser?: string | undefined;
}

const EVENTS = ['SessionStart', 'PostToolBatch', 'PostToolUse', 'PostToolUseFailure'];

function toolCall(data: unknown): ToolCall {
  if (!isRecord(data) || typeof data.tool_name !== 'string') throw new Error('a tool call has no tool_name');
  return {
    name: data.tool_name,
    input: isRecord(data.tool_input) ? data.tool_input : {},
    response: data.tool_response,
  };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Undefined for an event that memlint has nothing to say about. */
export function parseEvent(text: string): HookEvent | undefined {
  const data = parseJson(text);
  if (!isRecord(data) || typeof data.hook_event_name !== 'string')
    throw new Error('standard input holds no hook event of Claude Code');
  const { hook_event_name: name, session_id: session, cwd, source, tool_calls: batch } = data;
  if (!EVENTS.includes(name)) return undefined;
  // It becomes the name of a file.
  if (typeof session !== 'string' || !/^\w[\w.-]{0,127}$/.test(session))
    throw new Error('the event has no usable session_id');
  if (typeof cwd !== 'string') throw new Error('the event has no cwd');
  if (name === 'SessionStart') return { name, session, cwd, source: String(source), calls: [] };
  const calls = name === 'PostToolBatch' ? batch : [data];
  if (!Array.isArray(calls)) throw new Error('the event has no tool_calls');
  return { name, session, cwd, source: undefined, calls: calls.map(toolCall) };
}
