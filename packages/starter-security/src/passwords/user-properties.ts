import { ConfigurationProperties, Property } from '@vernal/boot';

export const USER = 'spring.security.user';

@ConfigurationProperties(USER, { ignoreUnknownFields: false })
export class SecurityUserProperties {
  name = 'user';
  @Property({ type: String, secret: true }) password?: string;
  @Property({ listOf: String }) roles: string[] = [];
}
