export { CacheAutoConfiguration, EnableCaching } from './autoconfigure/auto-configuration';
export type { Cache } from './caches/cache';
export { CacheManager } from './caches/cache-manager';
export { Cacheable, CacheConfig, CacheEvict, CachePut } from './methods/decorators';
export { CacheClock, ManualCacheClock } from './stores/cache-clock';
export type { CacheStatistics } from './stores/store';
export { SimpleKey } from './values/keys';
