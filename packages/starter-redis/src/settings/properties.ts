import { ConfigurationProperties, Duration, Property, Role } from '@vernal/boot';

class SslProperties {
  @Property({ type: Boolean }) enabled?: boolean;
  @Property({ type: String }) trustCertificate?: string;
  @Property({ type: String }) certificate?: string;
  @Property({ type: String, secret: true }) certificatePrivateKey?: string;
  @Property({ type: String, secret: true }) keyPassword?: string;
  @Property({ type: String }) serverName?: string;
  /** Bound only to be refused, also as a variable: passing it over would send the password in the clear. */
  @Property({ type: String }) bundle?: string;
}

class SentinelProperties {
  @Property({ type: String }) master?: string;
  @Property({ listOf: String }) nodes: string[] = [];
  @Property({ type: String }) username?: string;
  @Property({ type: String, secret: true }) password?: string;
}

class ClusterProperties {
  @Property({ listOf: String }) nodes: string[] = [];
  maxRedirects = 16;
}

@ConfigurationProperties('spring.data.redis', { ignoreUnknownFields: false })
@Role('infrastructure')
export class RedisProperties {
  enabled = true;
  @Property({ type: String, secret: true }) url?: string;
  @Property({ type: String }) host?: string;
  @Property({ type: Number }) port?: number;
  @Property({ type: Number }) database?: number;
  @Property({ type: String }) username?: string;
  @Property({ type: String, secret: true }) password?: string;
  @Property({ type: String }) clientName?: string;
  timeout = Duration.ofSeconds(2);
  connectTimeout = Duration.ofSeconds(10);
  failFast = true;
  ssl = new SslProperties();
  sentinel = new SentinelProperties();
  cluster = new ClusterProperties();
}
