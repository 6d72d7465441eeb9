import { VernalError } from '@vernal/boot';

/**
 * `'mock'`: a web application without a port. `'random-port'`: a free port on the loopback address.
 * `'defined-port'`: whatever is configured. `'none'`: not a web application.
 */
export type WebEnvironment = 'mock' | 'random-port' | 'defined-port' | 'none';

const PROPERTIES: Record<WebEnvironment, Record<string, unknown>> = {
  mock: { 'server.port': -1 },
  'random-port': { 'server.port': 0, 'server.address': '127.0.0.1' },
  'defined-port': {},
  none: { 'server.port': -1, 'spring.main.web-application-type': 'none' },
};

/** These outrank the arguments, so they leave out what an argument sets. */
export function webEnvironmentProperties(environment: WebEnvironment, args: readonly string[]): object {
  if (!Object.hasOwn(PROPERTIES, environment)) {
    throw new VernalError({
      code: 'TEST_OPTION_INVALID',
      description: `"${environment}" is not a web environment.`,
      action: `Use one of: ${Object.keys(PROPERTIES).join(', ')}.`,
    });
  }
  const isGiven = (name: string): boolean => args.some((arg) => arg.startsWith(`--${name}=`));
  return Object.fromEntries(Object.entries(PROPERTIES[environment]).filter(([name]) => !isGiven(name)));
}
