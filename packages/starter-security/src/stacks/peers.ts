import { VernalError } from '@vernal/boot';

// A bundler lets a missing module pass only where the require() stands in a try block.

export function web(): typeof import('@vernal/starter-web') {
  try {
    return require('@vernal/starter-web') as typeof import('@vernal/starter-web');
  } catch (cause) {
    throw unloadable('@vernal/starter-web', cause);
  }
}

export function webflux(): typeof import('@vernal/starter-webflux') {
  try {
    return require('@vernal/starter-webflux') as typeof import('@vernal/starter-webflux');
  } catch (cause) {
    throw unloadable('@vernal/starter-webflux', cause);
  }
}

export function actuator(): typeof import('@vernal/starter-actuator') {
  try {
    return require('@vernal/starter-actuator') as typeof import('@vernal/starter-actuator');
  } catch (cause) {
    throw unloadable('@vernal/starter-actuator', cause);
  }
}

function unloadable(peer: string, cause: unknown): VernalError {
  const action = 'List both in the dependencies of one package.json, and install again.';
  return new VernalError({
    code: 'SECURITY_PEER_UNLOADABLE',
    description: `@vernal/starter-security cannot load ${peer}.`,
    action,
    cause,
  });
}
