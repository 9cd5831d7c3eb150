import { randomUUID } from 'node:crypto';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';

export const PROMPT = 'PROBE';

export interface ToolCall {
  name: string;
  input: object;
}

/** An error of the API, in place of a reply. */
export interface Refusal {
  status: number;
  message: string;
}

export interface MessagesRequest {
  model: string;
  system?: unknown;
  messages?: { role: string }[];
  tools?: { name: string }[];
}

const stringsOf = (value: unknown): string[] =>
  typeof value === 'string'
    ? [value]
    : value && typeof value === 'object'
      ? Object.values(value).flatMap(stringsOf)
      : [];

function reply(response: ServerResponse, model: string, calls: readonly ToolCall[]): void {
  const send = (type: string, rest: object) =>
    response.write(`event: ${type}\ndata: ${JSON.stringify({ type, ...rest })}\n\n`);
  const usage = { input_tokens: 1, output_tokens: 1 };
  const toolUses = calls.map(({ name, input }) => ({
    block: { type: 'tool_use', id: `toolu_${randomUUID()}`, name, input: {} },
    delta: { type: 'input_json_delta', partial_json: JSON.stringify(input) },
  }));
  const lastWord = { block: { type: 'text', text: '' }, delta: { type: 'text_delta', text: 'ok' } };
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  send('message_start', {
    message: { id: `msg_${Math.random()}`, type: 'message', role: 'assistant', model, content: [], usage },
  });
  for (const [index, { block, delta }] of (calls.length > 0 ? toolUses : [lastWord]).entries()) {
    send('content_block_start', { index, content_block: block });
    send('content_block_delta', { index, delta });
    send('content_block_stop', { index });
  }
  send('message_delta', { delta: { stop_reason: calls.length > 0 ? 'tool_use' : 'end_turn' }, usage });
  send('message_stop', {});
  response.end();
}

function refuse(response: ServerResponse, { status, message }: Refusal): void {
  response.writeHead(status, { 'content-type': 'application/json', 'x-should-retry': 'false' });
  response.end(JSON.stringify({ type: 'error', error: { type: 'api_error', message } }));
}

type Answer = (request: MessagesRequest, headers: IncomingHttpHeaders) => readonly ToolCall[] | Refusal;

/** A model on loopback. It makes the calls that `answer` gives, and ends its turn if there are none. */
export async function serveModel(answer: Answer) {
  const server = createServer(async (request, response) => {
    if (!/^\/v1\/messages(\?|$)/.test(request.url ?? '')) return void response.writeHead(404).end('{}');
    const body = (await json(request)) as MessagesRequest;
    const answered = answer(body, request.headers);
    if ('status' in answered) refuse(response, answered);
    else reply(response, body.model, answered);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const env = {
    ANTHROPIC_API_KEY: 'placeholder',
    ANTHROPIC_BASE_URL: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
  };
  return { env, close: () => server.close() };
}

/** The text of each request of a session. */
export interface Transcript {
  main: string[];
  subagents: string[];
}

/** A model that makes the given calls in its first turn, and stops. */
export async function startMockApi(calls: readonly ToolCall[]) {
  const transcript: Transcript = { main: [], subagents: [] };
  const server = await serveModel((body) => {
    const text = stringsOf([body.system, body.messages]).join('\n');
    const isMain = text.includes(PROMPT);
    const hasTools = !!body.tools?.length;
    if (hasTools) transcript[isMain ? 'main' : 'subagents'].push(text);
    return hasTools && isMain && transcript.main.length === 1 ? calls : [];
  });
  return { transcript, ...server };
}
