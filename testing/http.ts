import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';

interface Sent extends http.RequestOptions {
  body?: string | Buffer;
}

/** A request without what `fetch` adds, decodes or refuses. */
export function exchange(url: string, { body, ...options }: Sent = {}) {
  return new Promise<{
    status: number;
    headers: http.IncomingHttpHeaders;
    bytes: Buffer;
    text: string;
    reused: boolean;
  }>((resolve, reject) => {
    const request = http.request(url, { agent: false, ...options }, (response) =>
      response.toArray().then((chunks) => {
        const bytes = Buffer.concat(chunks);
        resolve({
          status: response.statusCode!,
          headers: response.headers,
          bytes,
          text: String(bytes),
          reused: request.reusedSocket,
        });
      }, reject),
    );
    request.on('error', reject).end(body);
  });
}

/** Another service on loopback, for as long as `use` runs. */
export async function withUpstream<T>(listener: http.RequestListener, use: (url: string) => Promise<T>): Promise<T> {
  const server = http.createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    return await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  } finally {
    server.close();
    server.closeAllConnections();
  }
}

/** Resolves once the condition holds. The test's own limit catches one that never does. */
export async function until(holds: () => unknown): Promise<void> {
  while (!(await holds())) await new Promise((resolve) => setTimeout(resolve, 5));
}
