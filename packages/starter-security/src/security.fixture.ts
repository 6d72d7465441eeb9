import http from 'node:http';
import { AopInitializer } from '@vernal/aop/internal';
import { Bean, Configuration, Order } from '@vernal/boot';
import { ActuatorAutoConfiguration } from '@vernal/starter-actuator';
import { RequestScopeAutoConfiguration, WebMvcAutoConfiguration } from '@vernal/starter-web';
import { WebFluxAutoConfiguration } from '@vernal/starter-webflux';
import { ApplicationContextRunner } from '@vernal/test';
import { HttpSecurity, SecurityAutoConfiguration, SecurityFilterChain } from './index';

export const JWT = 'spring.security.oauth2.resourceserver.jwt';
export const SECRET = 'a secret that only these tests use, 0123456789';
export const basic = (name, password) => ({
  authorization: `Basic ${Buffer.from(`${name}:${password}`).toString('base64')}`,
});
export const bearer = (token) => ({ authorization: `Bearer ${token}` });
export const ADA = basic('ada', 'pass:wörd');
export const USER = { 'spring.security.user': { name: 'ada', password: 'pass:wörd', roles: 'READER' } };

/** A runner with the given classes, and with properties for whatever else is given. */
export function runnerOf(parts, type = 'servlet') {
  const classes = parts.filter((part) => typeof part === 'function');
  return new ApplicationContextRunner()
    .withWebApplicationType(type)
    .withInitializer((context) => new AopInitializer().initialize(context))
    .withConfiguration(SecurityAutoConfiguration, ActuatorAutoConfiguration, WebFluxAutoConfiguration)
    .withConfiguration(RequestScopeAutoConfiguration, WebMvcAutoConfiguration)
    .withUserConfiguration(...classes)
    .withPropertyValues(...parts.filter((part) => !classes.includes(part)));
}

export const failureOf = async (parts, type?) => (await runnerOf(parts, type).runAndFail()).message;

/** A configuration with one chain. */
export function chain(configure, order = 0) {
  @Configuration(`chains${order}`)
  class Chains {
    @Bean({ name: `chain${order}`, type: SecurityFilterChain, inject: [HttpSecurity] })
    @Order(order)
    chain(security) {
      return configure(security).build();
    }
  }
  return Chains;
}

export const rules = (configure) => chain((security) => security.httpBasic().authorizeHttpRequests(configure));

/** Sends a path as it is spelt, which `fetch` would not. A line is a path, or a verb and a path. */
export const clientOf =
  (port) =>
  (line, headers = {}, body?) =>
    new Promise<{ status; headers; body }>((resolve, reject) => {
      const [path, method = 'GET'] = line.split(' ').reverse();
      const request = http.request(
        { host: '127.0.0.1', port, path, method, headers, agent: false },
        async (response) => {
          const text = Buffer.concat(await response.toArray()).toString();
          const isJson = text && /json/.test(response.headers['content-type']);
          resolve({ status: response.statusCode, headers: response.headers, body: isJson ? JSON.parse(text) : text });
        },
      );
      request.on('upgrade', (response, socket) =>
        resolve({ status: 101, headers: response.headers, body: void socket.destroy() }),
      );
      request.on('error', reject).end(body);
    });

/** Serves on a loopback port while the test runs. */
export function serve(parts, test, type?) {
  return runnerOf([...parts, { 'server.port': 0, 'server.address': '127.0.0.1' }], type).run((context, log) =>
    test({ call: clientOf(context.getEnvironment().getProperty('local.server.port')), context, log }),
  );
}

export async function expectStatuses(call, expected, headers?) {
  const statuses = {};
  for (const line of Object.keys(expected)) statuses[line] = (await call(line, headers)).status;
  expect(statuses).toEqual(expected);
}
