import { expect, test } from 'vitest';
import { proxyFor } from '../../src/github/proxy.ts';
import { mockGitHub, skipWaits } from '../support/mock-github.ts';
import { mockProxy } from '../support/mock-proxy.ts';
import { pullRequest, RENAME } from '../support/pull-request.ts';

const PROXY = 'http://proxy.test:8080/';

test.each([
  [{ https_proxy: PROXY }, PROXY],
  [{ HTTPS_PROXY: PROXY }, PROXY],
  [{ https_proxy: PROXY, HTTPS_PROXY: 'http://other.test' }, PROXY],
  [{ https_proxy: 'proxy.test:8080' }, PROXY],
  [{ http_proxy: PROXY }, undefined],
  [{ https_proxy: PROXY, no_proxy: 'other.test, Code.test' }, undefined],
  [{ https_proxy: PROXY, NO_PROXY: '.code.test' }, undefined],
  [{ https_proxy: PROXY, no_proxy: 'api.code.test:443' }, undefined],
  [{ https_proxy: PROXY, no_proxy: '*' }, undefined],
  [{ https_proxy: PROXY, no_proxy: 'api.code.test:8443,ode.test,' }, PROXY],
])('with %j the proxy is %s', (env, expected) => {
  expect(proxyFor(new URL('https://api.code.test/user'), env)?.href).toBe(expected);
});

test('a proxy that is no web address is refused without being quoted', () => {
  expect(() => proxyFor(new URL('https://code.test'), { https_proxy: 'socks5://me:word@proxy.test' })).toThrow(
    /^https_proxy is no http or https address$/,
  );
});

test('the comment goes through the proxy, unless no_proxy names the host', async () => {
  const [github, proxy] = await Promise.all([mockGitHub(), mockProxy()]);
  const { ci } = pullRequest(RENAME, github);
  const http_proxy = `http://me:p%40ss@${proxy.host}`;
  await ci({ env: { http_proxy } });
  const tunnel = { target: new URL(github.url).host, authorization: `Basic ${btoa('me:p@ss')}` };
  expect([github.comments.length, proxy.tunnels]).toEqual([1, [tunnel, tunnel]]);
  await ci({ env: { http_proxy, no_proxy: '127.0.0.1' } });
  expect([github.requests.length, proxy.tunnels.length]).toEqual([3, 2]);
});

test('a proxy that refuses is named, and not gone around', async () => {
  skipWaits();
  const [github, proxy] = await Promise.all([mockGitHub(), mockProxy({ refusal: 407 })]);
  const env = { HTTPS_PROXY: proxy.host, GITHUB_API_URL: github.url.replace('http:', 'https:') };
  const { status, stderr } = await pullRequest(RENAME, github).ci({ env });
  expect([status, github.requests]).toEqual([1, []]);
  expect(stderr).toMatch(/could not be reached through the proxy .*407/);
});
