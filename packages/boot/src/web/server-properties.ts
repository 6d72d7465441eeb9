import { DataSize, Duration } from '@vernal/context';
import { Property } from '../binding/property-decorator';
import { ConfigurationProperties } from '../binding/configuration-properties';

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

class CompressionProperties {
  enabled = false;
  /** `text/*` and `application/*+json` work too. */
  mimeTypes = [
    ...['html', 'xml', 'plain', 'css', 'csv', 'javascript'].map((subtype) => `text/${subtype}`),
    ...['javascript', 'json', '*+json', 'xml'].map((subtype) => `application/${subtype}`),
    'image/svg+xml',
  ];
  minResponseSize = DataSize.ofKilobytes(2);

  /** Whether a response with these headers is one to compress, if it is long enough. */
  covers(header: (name: string) => unknown): boolean {
    const text = (name: string): string => ((header(name) ?? '') as string).toString().toLowerCase();
    if (text('content-encoding') || text('content-range') || text('cache-control').includes('no-transform'))
      return false;
    const type = text('content-type').split(';', 1)[0]!.trim();
    // A compressor would hold events back until it had enough of them.
    if (type === 'text/event-stream') return false;
    return this.mimeTypes.some((listed) => {
      const parts = listed.toLowerCase().split('*');
      return parts.length === 1 ? type === parts[0] : type.startsWith(parts[0]!) && type.endsWith(parts.at(-1)!);
    });
  }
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
  /** How many levels of objects and lists a JSON body may have. */
  maxJsonDepth = 500;
  compression = new CompressionProperties();

  /** The context path as `/a/b`, or empty when there is none. */
  getContextPath(): string {
    const path = this.servlet.contextPath.trim().replace(/^\/+|\/+$/g, '');
    return path && `/${path}`;
  }
}
