# Cache: in memory by default. To share it, run `vernal add redis`
# spring.cache.type: redis
# spring.cache.redis.time-to-live: 10m
