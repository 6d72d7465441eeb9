import net from 'node:net';
import { WebServer } from '@vernal/boot';
import { ApplicationContextRunner } from '@vernal/test';
import { Hono } from 'hono';
import { ReactiveWebApplicationType, WebFluxAutoConfiguration } from './index';

export const runner = new ApplicationContextRunner()
  .withWebApplicationType(new ReactiveWebApplicationType())
  .withConfiguration(WebFluxAutoConfiguration)
  .withPropertyValues('server.port=0', 'server.address=127.0.0.1');

export const serving = (routes: Hono) => runner.withBean('routes', Hono, routes);

export function call(context, path: string, init?: RequestInit) {
  return fetch(`http://127.0.0.1:${context.getBean(WebServer).getPort()}${path}`, init);
}

/** Sends what `fetch` would not, and reads until the server closes. */
export async function exchangeText(context, text: string) {
  const socket = net.connect(context.getBean(WebServer).getPort(), '127.0.0.1');
  socket.write(text);
  return (await socket.toArray()).join('');
}

export function gate() {
  let open!: (value?: unknown) => void;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}
