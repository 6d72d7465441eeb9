import { ConfigurationProperties, DataSize } from '@vernal/boot';

@ConfigurationProperties('spring.webflux')
export class WebFluxProperties {
  /** A prefix of every path. It outranks `server.servlet.context-path`. */
  basePath = '';

  getBasePath(): string {
    const path = this.basePath.trim().replace(/^\/+|\/+$/g, '');
    return path && `/${path}`;
  }
}

/** The `server.*` settings that the stack applies, and not the server. */
@ConfigurationProperties('server')
export class HonoServerProperties {
  /** A negative size is no limit. */
  maxHttpRequestBodySize = DataSize.ofMegabytes(1);
}
