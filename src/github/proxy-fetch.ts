// Node's own fetch knows no proxy. This file loads only where one is set.
import { fetch, ProxyAgent } from 'undici';

export interface Request {
  method: string;
  headers: Record<string, string>;
  body: string | undefined;
  signal: AbortSignal;
}

export interface Answer {
  ok: boolean;
  status: number;
  headers: { get(name: string): string | null };
  text(): Promise<string>;
}

export function fetchThrough(proxy: URL, url: URL, request: Request): Promise<Answer> {
  const credentials = `${decodeURIComponent(proxy.username)}:${decodeURIComponent(proxy.password)}`;
  const token = proxy.username ? `Basic ${Buffer.from(credentials).toString('base64')}` : undefined;
  return fetch(url, { ...request, dispatcher: new ProxyAgent({ uri: proxy.origin, token }) });
}
