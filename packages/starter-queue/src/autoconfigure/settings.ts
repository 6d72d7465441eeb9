import {
  Duration,
  token,
  VernalError,
  type ApplicationContext,
  type Environment,
  type StartupCheck,
} from '@vernal/boot';
import type { WorkerSettings } from '../brokers/bull-worker';
import { millis, wholeNumber } from '../jobs/options';
import { findListeners } from '../listeners/find-listeners';
import { backoffOf, type ListenerDefaults } from '../listeners/listener-settings';
import { ManualQueues } from '../manual-queues';
import type { RelayTimes } from '../outbox/relay';
import { VernalQueueProperties } from './properties';

export const LOGGER = 'vernal.queue';
export const QUEUE_SETTINGS = token<QueueSettings>('queueSettings');
const REDIS_FACTORY = 'redisConnectionFactory';
const DAY = Duration.ofDays(1).toMillis();
const SERVER_KEYS = ['url', 'host', 'port', 'sentinel.master', 'cluster.nodes', 'cluster.nodes[0]'];

export interface QueueSettings extends WorkerSettings, RelayTimes {
  readonly broker: 'manual' | 'memory' | 'redis';
  /** Memory has not been asked for, and is only what is left. */
  readonly isFallback: boolean;
  readonly listener: ListenerDefaults & { readonly autoStartup: boolean };
}

export function settingsOf(properties: VernalQueueProperties, context: ApplicationContext): QueueSettings {
  const { type, lockLease, listener, outbox, redis } = properties;
  const environment = context.getEnvironment();
  const read = <T>(name: string, check: (key: string) => T): T => {
    try {
      return check(`spring.queue.${name}`);
    } catch (error) {
      throw invalid(environment, `spring.queue.${name}`, (error as Error).message, 'Correct the value.');
    }
  };
  const anyBackoff = { delay: 0, multiplier: 1, maxDelay: 0 };
  const broker = context.getBeanNamesForType(ManualQueues).length > 0 ? 'manual' : brokerOf(type, context);
  return {
    broker,
    isFallback: broker === 'memory' && type === undefined,
    lockLease: read('lock-lease', (key) => millis(key, lockLease, 1000, DAY)),
    pollInterval: read('outbox.poll-interval', (key) => millis(key, outbox.pollInterval, 10, DAY)),
    maxStalls: read('listener.max-stalls', (key) => wholeNumber(key, listener.maxStalls, 0)),
    prefix: read('redis.prefix', (key) => {
      if (/^\S+$/.test(redis.prefix)) return redis.prefix;
      throw new Error(`${key} must be some text without spaces`);
    }),
    listener: {
      autoStartup: listener.autoStartup,
      concurrency: read('listener.concurrency', (key) => wholeNumber(key, listener.concurrency, 1)),
      attempts: read('listener.attempts', (key) => wholeNumber(key, listener.attempts, 1)),
      backoff: read('listener.backoff', (key) => backoffOf(listener.backoff, anyBackoff, (value) => value, key)),
    },
  };
}

function brokerOf(type: VernalQueueProperties['type'], context: ApplicationContext): 'memory' | 'redis' {
  if (type === 'memory') return type;
  if (context.containsBean(REDIS_FACTORY)) return 'redis';
  const environment = context.getEnvironment();
  const action = 'Run vernal add redis and set spring.data.redis.url, or set spring.queue.type=memory.';
  if (type)
    throw invalid(environment, 'spring.queue.type', 'spring.queue.type is redis, and there is no Redis', action);
  // Whoever names a server expects jobs to be kept there.
  const named = SERVER_KEYS.map((key) => `spring.data.redis.${key}`).find((key) => environment.getProperty(key));
  if (!named || !environment.getProperty('spring.data.redis.enabled', Boolean, true)) return 'memory';
  const description = `${named} is set, but without @vernal/starter-redis jobs would be kept in memory only`;
  throw invalid(environment, named, description, 'Run vernal add redis, or set spring.queue.type=memory.');
}

function invalid(environment: Environment, key: string, description: string, action: string): VernalError {
  const place = environment.getOrigin(key)?.place;
  return new VernalError({ code: 'QUEUE_SETTING_INVALID', description: `${description}.`, place, action });
}

/** Finds the mistakes in settings and listeners before any connection is made. */
export const checkQueues: StartupCheck = (context) => {
  let properties: VernalQueueProperties;
  try {
    properties = context.getBean(VernalQueueProperties);
  } catch {
    // The binder's own check reports it.
    return [];
  }
  try {
    return findListeners(context, settingsOf(properties, context).listener).problems;
  } catch (error) {
    if (error instanceof VernalError) return [error];
    throw error;
  }
};
