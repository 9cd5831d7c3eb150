import { setTimeout as sleep } from 'node:timers/promises';
import { causeOf } from '../util/errors.ts';
import { proxyFor } from './proxy.ts';
import { type Answer, fetchThrough } from './proxy-fetch.ts';

const MOST_ATTEMPTS = 4;
const MOST_PAGES = 100;
const LONGEST_WAIT_SECONDS = 60;
const TIMEOUT_MILLISECONDS = 30_000;

export class ApiError extends Error {
  constructor(
    message: string,
    readonly status: number | undefined,
    /** Undefined when another try is of no use. */
    readonly waitSeconds?: number,
  ) {
    super(message);
  }

  get isForbidden(): boolean {
    return this.waitSeconds === undefined && (this.status === 403 || this.status === 404);
  }
}

/** How long GitHub asks a client to stay away after this answer, if it is one to try again. */
function waitAfter({ status, headers }: Answer, text: string): number | undefined {
  if (status !== 403 && status !== 429 && status < 500) return undefined;
  const retryAfter = headers.get('retry-after');
  if (retryAfter)
    return Number(retryAfter) >= 0
      ? Number(retryAfter)
      : Math.max(0, (Date.parse(retryAfter) - Date.now()) / 1000) || 0;
  if (status >= 500) return 0;
  if (headers.get('x-ratelimit-remaining') === '0')
    return Math.max(0, Number(headers.get('x-ratelimit-reset')) - Date.now() / 1000);
  return status === 429 || /rate limit/i.test(text) ? 60 : undefined;
}

/** fetch says only "fetch failed", and keeps the reason in a chain of causes. */
const rootCause = (error: unknown): string =>
  (error instanceof Error && error.cause instanceof Error && rootCause(error.cause)) || causeOf(error);

export class GitHubApi {
  constructor(
    private readonly baseUrl: string,
    private readonly token: string,
  ) {}

  /** One try. Error messages never quote the answer, which may echo the token. */
  async request(method: string, path: string, body?: object): Promise<{ data: unknown; link: string | null }> {
    const headers = {
      authorization: `Bearer ${this.token}`,
      accept: 'application/vnd.github+json',
      'content-type': 'application/json',
      'user-agent': 'memlint',
    };
    const url = new URL(path.startsWith('/') ? this.baseUrl.replace(/\/$/, '') + path : path);
    const proxy = proxyFor(url, process.env);
    try {
      const request = {
        method,
        headers,
        body: body && JSON.stringify(body),
        signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS),
      };
      const response = await (proxy ? fetchThrough(proxy, url, request) : fetch(url, request));
      const text = await response.text();
      if (!response.ok)
        throw new ApiError(`GitHub answered ${response.status}`, response.status, waitAfter(response, text));
      return { data: JSON.parse(text), link: response.headers.get('link') };
    } catch (error) {
      if (error instanceof ApiError) throw error;
      const cause =
        error instanceof SyntaxError ? 'its answer was no JSON' : rootCause(error).replaceAll(this.token, '***');
      throw new ApiError(`GitHub could not be reached${proxy ? ' through the proxy' : ''} (${cause})`, undefined, 0);
    }
  }

  /** Every item of a list. Pages are asked for by number, so the token goes to no address that an answer names. */
  async list(path: string, query: Record<string, string> = {}): Promise<unknown[]> {
    const items: unknown[] = [];
    for (let page = 1; page <= MOST_PAGES; page += 1) {
      const parameters = new URLSearchParams({ ...query, per_page: '100', page: String(page) });
      const { data, link } = await this.request('GET', `${path}?${parameters}`);
      if (!Array.isArray(data)) throw new ApiError('GitHub did not answer with a list', undefined);
      items.push(...data);
      if (link ? !link.includes('rel="next"') : data.length < 100) return items;
    }
    throw new ApiError(`GitHub's list has over ${MOST_PAGES} pages`, undefined);
  }
}

/** Runs `work` again from its start after a passing failure, a bounded number of times. */
export async function withRetries<T>(work: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt += 1) {
    try {
      return await work();
    } catch (error) {
      const wait = error instanceof ApiError ? error.waitSeconds : undefined;
      if (wait === undefined || wait > LONGEST_WAIT_SECONDS || attempt === MOST_ATTEMPTS) throw error;
      await sleep(1000 * Math.max(wait, 2 ** (attempt - 2)));
    }
  }
}
