import { ConfigurationProperties, Duration, Property } from '@vernal/boot';

export const JWT = 'spring.security.oauth2.resourceserver.jwt';

@ConfigurationProperties(JWT, { ignoreUnknownFields: false })
export class JwtProperties {
  @Property({ type: String }) issuerUri?: string;
  @Property({ type: String }) jwkSetUri?: string;
  @Property({ type: String }) publicKeyLocation?: string;
  @Property({ type: String }) privateKeyLocation?: string;
  @Property({ type: String, secret: true }) secretKey?: string;
  @Property({ type: ['utf-8', 'base64'] }) secretKeyEncoding: 'utf-8' | 'base64' = 'utf-8';
  @Property({ listOf: String }) jwsAlgorithms: string[] = [];
  @Property({ listOf: String }) audiences: string[] = [];
  @Property({ type: String }) authoritiesClaimName?: string;
  authoritiesClaimDelimiter = ' ';
  authorityPrefix = 'SCOPE_';
  principalClaimName = 'sub';
  clockSkew = Duration.parse('60s');
  jwkSetCacheDuration = Duration.parse('5m');
  timeToLive = Duration.parse('1h');
}
