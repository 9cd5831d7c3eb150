import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';

export const PROMPT = 'PROBE';

interface MessagesRequest {
  model: string;
  system?: unknown;
  messages?: unknown;
  tools?: { name: string }[];
}

const stringsOf = (value: unknown): string[] =>
  typeof value === 'string'
    ? [value]
    : value && typeof value === 'object'
      ? Object.values(value).flatMap(stringsOf)
      : [];

function reply(response: ServerResponse, model: string, fileToRead: string | undefined): void {
  const send = (type: string, rest: object) =>
    response.write(`event: ${type}\ndata: ${JSON.stringify({ type, ...rest })}\n\n`);
  const usage = { input_tokens: 1, output_tokens: 1 };
  const [block, delta] = fileToRead
    ? [
        { type: 'tool_use', id: 'toolu_1', name: 'Read', input: {} },
        { type: 'input_json_delta', partial_json: JSON.stringify({ file_path: fileToRead }) },
      ]
    : [
        { type: 'text', text: '' },
        { type: 'text_delta', text: 'ok' },
      ];
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  send('message_start', {
    message: { id: `msg_${Math.random()}`, type: 'message', role: 'assistant', model, content: [], usage },
  });
  send('content_block_start', { index: 0, content_block: block });
  send('content_block_delta', { index: 0, delta });
  send('content_block_stop', { index: 0 });
  send('message_delta', { delta: { stop_reason: fileToRead ? 'tool_use' : 'end_turn' }, usage });
  send('message_stop', {});
  response.end();
}

/** A model on loopback that reads one file, if given, and stops. `requests` gets the text of each turn. */
export async function startMockApi(fileToRead: string | undefined) {
  const requests: string[] = [];
  const server = createServer(async (request, response) => {
    if (!/^\/v1\/messages(\?|$)/.test(request.url ?? '')) return void response.writeHead(404).end('{}');
    const body = (await json(request)) as MessagesRequest;
    const text = stringsOf([body.system, body.messages]).join('\n');
    const isConversation = text.includes(PROMPT) && body.tools?.some(({ name }) => name === 'Read');
    if (isConversation) requests.push(text);
    reply(response, body.model, isConversation && requests.length === 1 ? fileToRead : undefined);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return { requests, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, close: () => server.close() };
}
