# Redis: nothing connects until there is a URL
# spring.data.redis.url: redis://localhost:6379
# spring.data.redis.password: ${REDIS_PASSWORD}
# spring.data.redis.timeout: 2s
