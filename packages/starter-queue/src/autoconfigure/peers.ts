// A bundler lets a missing module pass only where the require() stands in a try block.
import { optional, token, VernalError, type Injection } from '@vernal/boot';
import type { RedisConnectionFactory } from '@vernal/starter-redis';

export function loadSql(): typeof import('@vernal/starter-sql') {
  try {
    return require('@vernal/starter-sql') as typeof import('@vernal/starter-sql');
  } catch (cause) {
    throw unloadable('@vernal/starter-sql', cause);
  }
}

export function loadActuator(): typeof import('@vernal/starter-actuator') {
  try {
    return require('@vernal/starter-actuator') as typeof import('@vernal/starter-actuator');
  } catch (cause) {
    throw unloadable('@vernal/starter-actuator', cause);
  }
}

/** The factory, where starter-redis is installed and a server is named. */
export function redisConnections(): Injection<RedisConnectionFactory | undefined> {
  try {
    return optional(
      (require('@vernal/starter-redis') as typeof import('@vernal/starter-redis')).RedisConnectionFactory,
    );
  } catch {
    // If it is installed, its own manifest reports why it does not load.
    return optional(token<RedisConnectionFactory>('RedisConnectionFactory'));
  }
}

export function unloadable(peer: string, cause?: unknown): VernalError {
  return new VernalError({
    code: 'QUEUE_PEER_UNLOADABLE',
    description: `${peer} is installed, and @vernal/starter-queue cannot load it.`,
    action: 'List both in the dependencies of one package.json, and install again.',
    cause,
  });
}
