import { createServer } from 'node:http';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';

/** A proxy on loopback that tunnels to loopback alone. With `refusal`, it answers each request with that status. */
export async function mockProxy({ refusal } = {}) {
  const tunnels = [];
  const server = createServer().on('connect', (request, client) => {
    tunnels.push({ target: request.url, authorization: request.headers['proxy-authorization'] });
    if (refusal) return client.end(`HTTP/1.1 ${refusal} Refused\r\nContent-Length: 0\r\n\r\n`);
    const upstream = connect(Number(request.url.split(':').at(-1)), '127.0.0.1', () => {
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      client.pipe(upstream).pipe(client);
    });
    upstream.on('error', () => client.destroy());
    client.on('error', () => upstream.destroy());
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close());
  return { tunnels, host: `127.0.0.1:${server.address().port}` };
}
