export { RedisAutoConfiguration } from './autoconfigure/auto-configuration';
export { RedisConnectionFactory } from './connections/connection-factory';
export type { RedisConnectionOptions } from './connections/new-client';
export { RedisConnection } from './connections/redis-connection';
