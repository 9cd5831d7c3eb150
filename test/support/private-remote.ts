import { spawn } from 'node:child_process';
import { createServer } from 'node:http';
import { createGunzip } from 'node:zlib';
import { onTestFinished } from 'vitest';

/**
 * Serves a repository over HTTP on loopback, to those who send the token exactly once. Run memlint against it with
 * `runAsProcess`: a fetch blocks its own process, so a server in that process would never answer.
 */
export async function privateRemote({ cwd, env }, token) {
  const server = createServer((request, response) => {
    if (`${request.headersDistinct.authorization}` !== `basic ${btoa(`x-access-token:${token}`)}`)
      return response.writeHead(401).end();
    const isGreeting = request.method === 'GET';
    const child = spawn('git', ['upload-pack', '--stateless-rpc', ...(isGreeting ? ['--advertise-refs'] : []), cwd], {
      env: { ...env, GIT_PROTOCOL: request.headers['git-protocol'] },
    });
    response.setHeader('content-type', `application/x-git-upload-pack-${isGreeting ? 'advertisement' : 'result'}`);
    (request.headers['content-encoding'] ? request.pipe(createGunzip()) : request).pipe(child.stdin);
    child.stdout.pipe(response);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close());
  return `http://127.0.0.1:${server.address().port}`;
}
