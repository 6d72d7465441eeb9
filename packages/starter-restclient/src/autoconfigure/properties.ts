import { ConfigurationProperties, DataSize, Duration, Property, Role } from '@vernal/boot';
import { REDIRECTS, type Settings } from '../client/settings';

/** `spring.http.clients`. What is unset has the builder's default. */
export class HttpClientsProperties {
  @Property({ type: Duration }) connectTimeout: Duration | undefined = undefined;
  @Property({ type: Duration }) readTimeout: Duration | undefined = undefined;
  @Property({ type: REDIRECTS }) redirects: Settings['redirects'] | undefined = undefined;
  @Property({ type: DataSize }) maxResponseSize: DataSize | undefined = undefined;
}

/** `spring.http.serviceclient.<name>`. */
export class ServiceClientProperties extends HttpClientsProperties {
  @Property({ type: String }) baseUrl: string | undefined = undefined;
  @Property({ mapOf: String, secret: true }) defaultHeader: Record<string, string> = {};
  @Property({ type: String }) healthPath: string | undefined = undefined;
}

@ConfigurationProperties('spring.http')
@Role('infrastructure')
export class RestClientProperties {
  clients = new HttpClientsProperties();
  @Property({ mapOf: ServiceClientProperties }) serviceclient: Record<string, ServiceClientProperties> = {};
}
