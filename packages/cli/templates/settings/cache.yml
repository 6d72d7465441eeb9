# Cache: in memory, or shared once the redis starter has a URL
# spring.cache.type: redis
# spring.cache.redis.time-to-live: 10m
