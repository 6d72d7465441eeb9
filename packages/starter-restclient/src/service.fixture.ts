import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { ApplicationContextRunner } from '@vernal/test';
import { RestClient, RestClientAutoConfiguration } from './index';

export const runner = new ApplicationContextRunner().withConfiguration(RestClientAutoConfiguration);

const servers: http.Server[] = [];
afterEach(() => Promise.all(servers.splice(0).map(stop)));

function stop(server: http.Server) {
  server.closeAllConnections();
  return new Promise((resolve) => server.close(resolve));
}

export interface Seen {
  method: string;
  url: string;
  headers: http.IncomingHttpHeaders;
  body: Buffer;
}

type Handler = (response: http.ServerResponse, request: Seen) => unknown;

export const answering =
  (body: string | Buffer, contentType: string | null = 'application/json', status = 200, headers = {}): Handler =>
  (response) =>
    response.writeHead(status, { ...(contentType && { 'content-type': contentType }), ...headers }).end(body);

/** A service on a loopback port, until the test ends. */
export async function service(handler: Handler = answering('{}'), port = 0) {
  const seen: Seen[] = [];
  const server = http.createServer(async (request, response) => {
    const { method, url, headers } = request;
    seen.push({ method: method!, url: url!, headers, body: Buffer.concat(await request.toArray()) });
    handler(response, seen.at(-1)!);
  });
  servers.push(server);
  await new Promise<void>((resolve) => server.listen(port, '127.0.0.1', resolve));
  const address = server.address() as AddressInfo;
  const url = `http://127.0.0.1:${address.port}`;
  const builder = () => RestClient.builder().baseUrl(url);
  return { url, port: address.port, seen, server, builder, client: builder().build(), stop: () => stop(server) };
}

export const failureOf = (call: Promise<unknown>) =>
  call.then(
    () => Promise.reject(new Error('It succeeded')),
    (error) => error,
  );

export function gate() {
  let open!: (value: http.ServerResponse) => void;
  return Object.assign(new Promise<http.ServerResponse>((resolve) => (open = resolve)), { open });
}
