import { VernalError } from '@vernal/boot';
import type { Cluster, ClusterNode, ClusterOptions, Redis, RedisOptions } from 'ioredis';
import type { RedisConnection } from './redis-connection';

/** In another database the caches would miss their evictions, and the jobs the other replicas' locks. */
export function keepDatabase(client: RedisConnection): RedisConnection {
  const select = client.select.bind(client) as (...args: unknown[]) => Promise<'OK'>;
  client.select = (index: number | string, ...others: unknown[]) => {
    if (Number(index) === (client.options.db ?? 0)) return select(index, ...others);
    const refusal = new VernalError({
      code: 'REDIS_SETTING_INVALID',
      description: 'select() would move the shared connection to another database, with its caches and locks.',
      action: "Set spring.data.redis.database, or use createConnection({ name: 'other', overrides: { db: 2 } }).",
    });
    const callback = others[0] as ((error: Error) => void) | undefined;
    const refused = Promise.reject(refusal);
    if (callback) refused.catch(callback);
    return refused;
  };
  return client;
}

/** ioredis's own defaults. With ours a copy would neither connect by itself nor hold a command until it has. */
const CONNECTING = { lazyConnect: false, enableOfflineQueue: true };
const WAITING = { commandTimeout: undefined, socketTimeout: undefined, maxRetriesPerRequest: 20 };

/** Makes `duplicate()` give the client that libraries expect of it. Returns what disconnects the copies. */
export function allowDuplicates(client: RedisConnection): () => void {
  const copies = new Set<Redis | Cluster>();
  const kept = <Copy extends Redis | Cluster>(copy: Copy): Copy => {
    copies.add(copy);
    (copy as Redis).on('end', () => copies.delete(copy)).on('connecting', () => copies.add(copy));
    return copy;
  };
  const duplicate = client.duplicate.bind(client) as (...args: unknown[]) => Redis;
  const ofServer = (options?: RedisOptions): Redis => kept(duplicate({ ...CONNECTING, ...WAITING, ...options }));
  const ofCluster = (nodes?: ClusterNode[], options?: ClusterOptions): Redis =>
    kept(duplicate(nodes, { ...CONNECTING, ...options, redisOptions: { ...WAITING, ...options?.redisOptions } }));
  Object.assign(client, { duplicate: client.isCluster ? ofCluster : ofServer });
  return () => copies.forEach((copy) => copy.disconnect());
}
