import {
  ApplicationEnvironmentPreparedEvent,
  MapPropertySource,
  VernalError,
  type ApplicationListener,
} from '@vernal/boot';

/**
 * `'mock'`: a web application without a port. `'random-port'`: a free port on the loopback address.
 * `'defined-port'`: whatever is configured. `'none'`: not a web application.
 */
export type WebEnvironment = 'mock' | 'random-port' | 'defined-port' | 'none';

const CLOSED = { port: -1 };
const SERVERS: Record<WebEnvironment, object> = {
  mock: CLOSED,
  'random-port': { port: 0, address: '127.0.0.1' },
  'defined-port': {},
  none: CLOSED,
};

/** Outranks the files and the variables, and gives way to the test's own properties and arguments. */
export function webEnvironmentListener(chosen: WebEnvironment): ApplicationListener {
  if (!Object.hasOwn(SERVERS, chosen)) {
    throw new VernalError({
      code: 'TEST_OPTION_INVALID',
      description: `"${chosen}" is not a web environment.`,
      action: `Use one of: ${Object.keys(SERVERS).join(', ')}.`,
    });
  }
  return {
    onApplicationEvent(event: unknown): void {
      if (!(event instanceof ApplicationEnvironmentPreparedEvent)) return;
      const { environment } = event;
      const hasSecondServer = environment.getProperty('management.server.port', Number, -1) >= 0;
      const source = new MapPropertySource('webEnvironment', {
        server: SERVERS[chosen],
        ...(hasSecondServer && { 'management.server': SERVERS[chosen] }),
        ...(chosen === 'none' && { 'spring.main.web-application-type': 'none' }),
      });
      environment.getPropertySources().addAfter('commandLineArgs', source);
    },
  };
}
