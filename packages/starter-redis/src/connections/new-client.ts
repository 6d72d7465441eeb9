import type { RedisOptions } from 'ioredis';
import type { RedisSettings } from '../settings/settings';
import { asConnection, type RedisConnection } from './redis-connection';

/** How a further connection differs from the shared one. */
export interface RedisConnectionOptions {
  /** Names the connection in logs and metrics. */
  readonly name: string;
  /**
   * For blocking commands such as `BLPOP`. They have no timeout and wait while the server is away, as with ioredis's
   * `maxRetriesPerRequest: null`.
   */
  readonly blocking?: boolean;
  /** Options of ioredis, which beat the properties. In a cluster they are those of each node. */
  readonly overrides?: RedisOptions;
}

const LONGEST_PAUSE_MS = 1000;

/** Never gives up. The jitter keeps replicas from coming back all at once. */
function pauseBefore(attempt: number): number {
  return Math.round(Math.min(25 * 2 ** attempt, LONGEST_PAUSE_MS) * (0.75 + Math.random() / 4));
}

/** Makes a client that has not begun to connect. */
export function newClient(
  settings: RedisSettings,
  { blocking = false, overrides }: RedisConnectionOptions,
): RedisConnection {
  const { Redis, Cluster } = require('ioredis') as typeof import('ioredis');
  const { commandTimeout } = { ...settings.options, ...(blocking && { commandTimeout: undefined }), ...overrides };
  const options = {
    ...settings.options,
    commandTimeout,
    // A silent server loses its connection, so that later commands fail at once and none gather behind the first.
    socketTimeout: commandTimeout,
    enableOfflineQueue: blocking,
    maxRetriesPerRequest: blocking ? null : 0,
    // A command that was cut off may have been carried out.
    autoResendUnfulfilledCommands: blocking,
    disconnectTimeout: 100,
    ...overrides,
    lazyConnect: true,
  } satisfies RedisOptions;

  if (!settings.cluster) {
    // After a failover the old master answers as a replica, and the address leads to the new one. Redis 6
    // wraps the refusal of a script's command in words of its own.
    const reconnectOnError = ({ message }: Error): boolean => /(^| -)READONLY /.test(message);
    const client = new Redis({ retryStrategy: pauseBefore, reconnectOnError, ...options });
    // ioredis would carry on in database 0.
    client.on('error', (error: { command?: { name: string } }) => {
      if (error.command?.name === 'select') client.disconnect(true);
    });
    return asConnection(client);
  }
  const { enableOfflineQueue, lazyConnect, ...redisOptions } = options;
  return asConnection(
    new Cluster(settings.cluster.nodes, {
      redisOptions,
      enableOfflineQueue,
      lazyConnect,
      maxRedirections: settings.cluster.maxRedirections,
      clusterRetryStrategy: pauseBefore,
      slotsRefreshTimeout: settings.options.commandTimeout,
      // A certificate is made out to the name, which ioredis would replace with its address.
      ...(options.tls && { dnsLookup: (host, done) => done(null, host) }),
    }),
  );
}
