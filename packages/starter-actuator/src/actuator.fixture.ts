import { ApplicationContextRunner } from '@vernal/test';
import { RequestScopeAutoConfiguration, ServletApplicationType, WebMvcAutoConfiguration } from '@vernal/starter-web';
import { ReactiveWebApplicationType, WebFluxAutoConfiguration } from '@vernal/starter-webflux';
import { ActuatorAutoConfiguration, HealthIndicator } from './index';

export const plain = new ApplicationContextRunner()
  .withConfiguration(ActuatorAutoConfiguration)
  .withPropertyValues('server.address=127.0.0.1');

const servlet = plain
  .withWebApplicationType(new ServletApplicationType())
  .withConfiguration(RequestScopeAutoConfiguration, WebMvcAutoConfiguration)
  .withPropertyValues('server.port=0');

const reactive = plain
  .withWebApplicationType(new ReactiveWebApplicationType())
  .withConfiguration(WebFluxAutoConfiguration)
  .withPropertyValues('server.port=0');

export const standalone = plain.withPropertyValues('management.server.port=0');

export const STACKS = [
  ['starter-web', servlet],
  ['starter-webflux', reactive],
] as const;

/** Every way in which the endpoints are served. */
export const SERVERS = [...STACKS, ['the management server', standalone]] as const;

export const EXPOSE_ALL = 'management.endpoints.web.exposure.include=*';

export function urlOf(context, path: string, server?: 'server' | 'management') {
  const port = (name) => context.getEnvironment().getProperty(`local.${name}.port`);
  return `http://127.0.0.1:${server ? port(server) : (port('management') ?? port('server'))}${path}`;
}

/** Calls a path below /actuator. */
export async function call(context, path: string, init?: RequestInit) {
  const response = await fetch(urlOf(context, `/actuator${path}`), init);
  const text = await response.text();
  const body = text && response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : text;
  return { status: response.status, headers: response.headers, text, body };
}

export function posting(body: unknown): RequestInit {
  return { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
}

export function indicator(health: HealthIndicator['health']) {
  return class extends HealthIndicator {
    health = health;
  };
}
