# Queue: jobs are kept only in Redis, after `vernal add redis` and with its URL
# spring.queue.type: redis
# spring.queue.lock-lease: 15s
