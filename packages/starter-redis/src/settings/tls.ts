import type { ConnectionOptions } from 'node:tls';
import type { ResourceLoader } from '@vernal/boot';
import type { RedisProperties } from './properties';
import type { InvalidSetting } from './setting-error';

/** The server's certificate and name are always checked. */
export function tlsOf(
  ssl: RedisProperties['ssl'],
  isSecureUrl: boolean,
  resources: ResourceLoader,
  invalid: InvalidSetting,
): ConnectionOptions | undefined {
  if (ssl.bundle)
    throw invalid(
      'ssl.bundle',
      'names an SSL bundle, and there are none',
      'Use trust-certificate, certificate and certificate-private-key under spring.data.redis.ssl.',
    );
  if (isSecureUrl && ssl.enabled === false)
    throw invalid('ssl.enabled', 'is false, and the URL begins with rediss://', 'Remove it, or write redis://.');
  if (!(ssl.enabled ?? (isSecureUrl || Boolean(ssl.trustCertificate || ssl.certificate || ssl.serverName))))
    return undefined;
  if (!ssl.certificate !== !ssl.certificatePrivateKey)
    throw invalid('ssl.certificate', 'and certificate-private-key go together', 'Set both, or neither.');

  const pem = (key: string, given: string | undefined): string | undefined => {
    if (!given || given.includes('-----BEGIN ')) return given || undefined;
    const file = resources.getResource(given);
    const text = file.exists() ? file.readText() : '';
    if (text.includes('-----BEGIN ')) return text;
    throw invalid(`ssl.${key}`, 'names no PEM file', 'Give a file: or classpath: location, or the PEM text itself.');
  };
  const tls = {
    ca: pem('trust-certificate', ssl.trustCertificate),
    cert: pem('certificate', ssl.certificate),
    key: pem('certificate-private-key', ssl.certificatePrivateKey),
    passphrase: ssl.keyPassword || undefined,
  };
  try {
    (require('node:tls') as typeof import('node:tls')).createSecureContext(tls);
  } catch (error) {
    throw invalid(
      'ssl.certificate',
      `cannot be used with its key (${(error as NodeJS.ErrnoException).code})`,
      'Check that the two belong together, and spring.data.redis.ssl.key-password.',
    );
  }
  return ssl.serverName ? { ...tls, servername: ssl.serverName } : tls;
}
