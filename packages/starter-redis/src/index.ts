export { RedisAutoConfiguration } from './autoconfigure/auto-configuration';
export { RedisConnectionFactory } from './connections/connection-factory';
export { RedisConnection } from './connections/redis-connection';
export { RedisTestServer } from './redis-test-server';
