import { DataSize, Duration } from '@vernal/context';
import { Property } from '../binding/property-decorator';
import { ConfigurationProperties } from '../properties/configuration-properties';

/** TLS, which is on once there is a certificate or a key store. Files are named by resource locations. */
export class SslProperties {
  enabled = true;
  /** A PEM file, or the PEM text itself. So are the key and the trusted certificate. */
  @Property({ type: String }) certificate?: string;
  @Property({ type: String, secret: true }) certificatePrivateKey?: string;
  @Property({ type: String }) trustCertificate?: string;
  /** A PKCS #12 file, in place of a certificate and a key. */
  @Property({ type: String }) keyStore?: string;
  @Property({ type: String, secret: true }) keyStorePassword?: string;
  @Property({ type: String, secret: true }) keyPassword?: string;
  @Property({ type: ['none', 'want', 'need'] }) clientAuth: 'none' | 'want' | 'need' = 'none';
  @Property({ listOf: ['TLSv1.2', 'TLSv1.3'] }) enabledProtocols: ('TLSv1.2' | 'TLSv1.3')[] = [];
  ciphers: string[] = [];
}

class ServletProperties {
  /** A prefix of every path. */
  contextPath = '';
}

/** The settings that every web stack shares. */
@ConfigurationProperties('server')
export class ServerProperties {
  /** `0` takes a free port, and `-1` opens none. */
  port = 8080;
  /** By default every interface. */
  @Property({ type: String }) address?: string;
  servlet = new ServletProperties();
  ssl = new SslProperties();
  @Property({ type: ['graceful', 'immediate'] }) shutdown: 'graceful' | 'immediate' = 'graceful';
  /** How long a client may take to send a whole request. Zero means for ever. */
  requestTimeout = Duration.ofMinutes(5);
  /** Longer than the 60 seconds of common load balancers, which would otherwise reuse a socket as it closes. */
  keepAliveTimeout = Duration.ofSeconds(72);
  maxHttpRequestHeaderSize = DataSize.ofKilobytes(16);

  /** The context path as `/a/b`, or empty when there is none. */
  getContextPath(): string {
    const path = this.servlet.contextPath.trim().replace(/^\/+|\/+$/g, '');
    return path && `/${path}`;
  }
}
