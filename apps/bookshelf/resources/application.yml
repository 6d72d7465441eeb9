spring:
  application:
    name: bookshelf
  datasource:
    url: sqlite:data/bookshelf.db # or postgres://user@host/name, with nothing else changed
    time-zone: UTC
  # The queue and the cache are in memory. To share them, set spring.data.redis.url and spring.cache.type=redis.
  cache:
    time-to-live: 1h

server:
  address: 127.0.0.1 # this machine only, since the example has no login

library:
  loan-period: 21d
  max-loans: 3

reminders:
  cron: '0 0 9 * * *'

springdoc:
  api-docs:
    enabled: true

management:
  endpoints:
    web:
      exposure:
        include: health,info,prometheus,mappings,inspector
