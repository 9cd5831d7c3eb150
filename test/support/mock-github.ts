import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import timers from 'node:timers/promises';
import { onTestFinished, vi } from 'vitest';

export const BOT = { login: 'github-actions[bot]', type: 'Bot' };

/** Lets a run in this process retry at once. The list gets the seconds of each wait that was skipped. */
export function skipWaits() {
  const waits = [];
  const spy = vi.spyOn(timers, 'setTimeout').mockImplementation(async (milliseconds) => {
    waits.push(milliseconds / 1000);
  });
  onTestFinished(() => spy.mockRestore());
  return waits;
}

/**
 * GitHub's issue comments and list of pull requests, on loopback. Each entry of `faults` answers one write; with `lands`,
 * the write happens too. Each of `listFaults` answers one request for the pull requests.
 */
export async function mockGitHub({ comments = [], faults = [], user = BOT, listFaults = [] } = {}) {
  const pulls = [];
  const requests = [];
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, 'http://localhost');
    const body = await text(request);
    const send = (status, data, headers = {}) => response.writeHead(status, headers).end(JSON.stringify(data));
    requests.push({ method: request.method, path: url.pathname, authorization: request.headers.authorization });
    if (url.pathname === '/user') return user === BOT ? send(403, {}) : send(200, user);
    const query = Object.fromEntries(url.searchParams);
    const sendPage = (items) => {
      const end = query.page * query.per_page;
      send(200, items.slice(end - query.per_page, end), items.length > end ? { link: '<next>; rel="next"' } : {});
    };
    if (url.pathname.endsWith('/pulls')) {
      if (listFaults.length > 0) return send(listFaults.shift(), {});
      return sendPage(pulls.filter(({ state, head }) => state === query.state && head.label === query.head));
    }
    const number = Number(/issues\/(\d+)/.exec(url.pathname)?.[1]);
    if (request.method === 'GET') return sendPage(comments.filter((comment) => (comment.number ?? number) === number));
    const fault = faults.shift();
    const written = JSON.parse(body).body;
    if (written.length > 65_536) return send(422, {});
    if (!fault || fault.lands) {
      if (request.method === 'POST') comments.push({ id: comments.length + 1, number, body: written, user });
      else comments.find(({ id }) => url.pathname.endsWith(`/${id}`)).body = written;
    }
    return fault ? send(fault.status, { message: request.headers.authorization }, fault.headers) : send(200, {});
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close());
  return { comments, pulls, requests, url: `http://127.0.0.1:${server.address().port}` };
}
