import { ConfigurationProperties, DataSize, Duration, Property } from '@vernal/boot';

class AccessLogProperties {
  enabled = false;
}

/** The `server.*` settings that only this stack has. */
@ConfigurationProperties('server')
export class FastifyServerProperties {
  maxHttpRequestBodySize = DataSize.ofMegabytes(1);
  /** Addresses and CIDR ranges whose `X-Forwarded-*` headers are believed. */
  trustedProxies: string[] = [];
  /** Any but `none` trusts the private address ranges, unless `trusted-proxies` lists others. */
  @Property({ type: ['none', 'native', 'framework'] }) forwardHeadersStrategy?: 'none' | 'native' | 'framework';
  accesslog = new AccessLogProperties();
}

export class CorsProperties {
  allowedOrigins: string[] = [];
  /** Such as `https://*.example.com`. */
  allowedOriginPatterns: string[] = [];
  allowedMethods = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'];
  allowedHeaders = ['*'];
  exposedHeaders: string[] = [];
  allowCredentials = false;
  @Property({ unit: 's' }) maxAge = Duration.ofMinutes(30);
}

class CacheProperties {
  @Property({ unit: 's' }) period = Duration.ZERO;
}

export class ResourceProperties {
  addMappings = true;
  /** By default `static` and `public` in the classpath, where they exist. */
  @Property({ listOf: String }) staticLocations?: string[];
  cache = new CacheProperties();
}

@ConfigurationProperties('spring.web')
export class WebProperties {
  cors = new CorsProperties();
  resources = new ResourceProperties();
}

class AsyncProperties {
  /** How long a handler may take. Zero means for ever. */
  requestTimeout = Duration.ZERO;
}

@ConfigurationProperties('spring.mvc')
export class WebMvcProperties {
  staticPathPattern = '/**';
  /** Whether a mapping's `response` filters its result, where the mapping does not say. */
  filterResponses = false;
  /** What becomes of a field that a body's class does not declare. Unset, only a class with class-validator's decorators drops it. */
  @Property({ type: ['drop', 'refuse', 'keep'] }) unknownFields?: 'drop' | 'refuse' | 'keep';
  async = new AsyncProperties();
}

@ConfigurationProperties('springdoc.api-docs')
export class ApiDocsProperties {
  enabled = false;
  path = '/v3/api-docs';
}

@ConfigurationProperties('springdoc.swagger-ui')
export class SwaggerUiProperties {
  /** The page is served whenever the document is, unless this is false. */
  @Property({ type: Boolean }) enabled?: boolean;
  path = '/swagger-ui.html';
}

/** A negative size is no limit. */
@ConfigurationProperties('spring.servlet.multipart')
export class MultipartProperties {
  enabled = true;
  maxFileSize = DataSize.ofMegabytes(1);
  maxRequestSize = DataSize.ofMegabytes(10);
  /** A larger file waits on disk, and not in memory. */
  fileSizeThreshold = DataSize.ofMegabytes(1);
  /** By default the system's temporary folder. */
  location = '';
}

@ConfigurationProperties('spring.websocket')
export class WebSocketProperties {
  maxMessageSize = DataSize.ofMegabytes(1);
  /** A client that is behind by more than this is dropped. */
  sendBufferSize = DataSize.ofMegabytes(8);
  /** Zero sends no pings. */
  pingInterval = Duration.ofSeconds(30);
}
