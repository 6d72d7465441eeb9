import { ConfigurationProperties, Duration, Property, Role } from '@vernal/boot';

class OneCacheProperties {
  @Property({ type: Duration }) timeToLive?: Duration;
  @Property({ type: Number }) maximumSize?: number;
}

class RedisCacheProperties {
  @Property({ type: Duration }) timeToLive?: Duration;
  keyPrefix = '';
  useKeyPrefix = true;
  cacheNullValues = true;
  /** They are always kept. */
  enableStatistics = true;
}

class CaffeineProperties {
  @Property({ type: String }) spec?: string;
}

@ConfigurationProperties('spring.cache', { ignoreUnknownFields: false })
@Role('infrastructure')
export class SpringCacheProperties {
  @Property({ type: ['simple', 'caffeine', 'redis', 'none'] }) type?: 'simple' | 'caffeine' | 'redis' | 'none';
  @Property({ listOf: String }) cacheNames: string[] = [];
  @Property({ type: Duration }) timeToLive?: Duration;
  @Property({ type: Number }) maximumSize?: number;
  @Property({ mapOf: OneCacheProperties }) caches: Record<string, OneCacheProperties> = {};
  redis = new RedisCacheProperties();
  caffeine = new CaffeineProperties();
}
