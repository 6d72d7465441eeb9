/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type */
import type { Redis } from 'ioredis';

const clients = new WeakSet<object>();

export interface RedisConnection extends Redis {}

/**
 * An ioredis client: a `Redis`, or a `Cluster` where `isCluster` is true. This class only names it for injection, so
 * that ioredis is not loaded by an application that has no server.
 */
export abstract class RedisConnection {
  static [Symbol.hasInstance](candidate: unknown): boolean {
    return clients.has(candidate as object) || Function.prototype[Symbol.hasInstance].call(this, candidate);
  }
}

export function asConnection(client: object): RedisConnection {
  clients.add(client);
  return client as RedisConnection;
}
