import { ConfigurationProperties, Duration, Property, Role } from '@vernal/boot';

class BackoffProperties {
  delay = Duration.ofMillis(500);
  multiplier = 2;
  maxDelay = Duration.ofMinutes(10);
}

class ListenerProperties {
  autoStartup = true;
  concurrency = 1;
  attempts = 3;
  maxStalls = 10;
  backoff = new BackoffProperties();
}

class OutboxProperties {
  enabled = true;
  pollInterval = Duration.ofSeconds(1);
}

class RedisQueueProperties {
  prefix = 'bull';
}

@ConfigurationProperties('spring.queue', { ignoreUnknownFields: false })
@Role('infrastructure')
export class VernalQueueProperties {
  enabled = true;
  @Property({ type: ['memory', 'redis'] }) type?: 'memory' | 'redis';
  lockLease = Duration.ofSeconds(15);
  listener = new ListenerProperties();
  outbox = new OutboxProperties();
  redis = new RedisQueueProperties();
}
