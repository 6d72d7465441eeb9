# Queue: in memory, or kept in Redis once the redis starter has a URL
# spring.queue.type: redis
# spring.queue.lock-lease: 15s
