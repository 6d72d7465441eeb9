import type { ServerOptions } from 'node:https';
import { messageOf, VernalError, type Environment, type ResourceLoader } from '@vernal/context';
import type { SslProperties } from './server-properties';

/** Any setting counts, so that half a configuration is an error and never a server without TLS. */
export function usesTls(ssl: SslProperties): boolean {
  const given = ssl.certificate || ssl.certificatePrivateKey || ssl.keyStore || ssl.trustCertificate;
  return ssl.enabled && (Boolean(given) || ssl.clientAuth !== 'none');
}

/** `enabled` is true by default, so only the environment can tell that TLS was asked for in so many words. */
export function refuseUnmetTls(ssl: SslProperties, prefix: string, environment: Environment): void {
  if (!ssl.enabled || usesTls(ssl)) return;
  const asked = ['bundle', 'enabled'].find((key) => environment.getProperty(`${prefix}.ssl.${key}`) !== undefined);
  if (asked) throw tlsInvalid(prefix, `${prefix}.ssl.${asked} is set, but no certificate is.`);
}

export function tlsOptions(ssl: SslProperties, prefix: string, resources: ResourceLoader): ServerOptions {
  if (!ssl.keyStore && !(ssl.certificate && ssl.certificatePrivateKey)) {
    throw tlsInvalid(prefix, 'a certificate and its private key are both needed.');
  }
  if (ssl.clientAuth !== 'none' && !ssl.trustCertificate) {
    throw tlsInvalid(prefix, `client-auth needs ${prefix}.ssl.trust-certificate, to say whose clients count.`);
  }
  // Node adds every issuer in a key store to those that it trusts, and has no way to leave them out.
  if (ssl.clientAuth !== 'none' && ssl.keyStore) {
    throw new VernalError({
      code: 'SERVER_SSL_INVALID',
      description:
        "TLS cannot be set up: with a key store, client-auth would also admit every client of the server's own issuer.",
      action: `Give ${prefix}.ssl.certificate and ${prefix}.ssl.certificate-private-key as PEM. \`openssl pkcs12 -in FILE\` prints both.`,
    });
  }
  const read = (key: string, location: string | undefined): string | Buffer | undefined => {
    if (!location || location.includes('-----BEGIN')) return location || undefined;
    const file = resources.getResource(location);
    if (file.exists()) return file.readBytes();
    // What was meant as a key's text may be no location at all.
    throw tlsInvalid(prefix, `${prefix}.ssl.${key} names no file${location.length < 120 ? ` (${file.path})` : ''}.`);
  };
  const protocols = ssl.enabledProtocols.toSorted();
  return {
    cert: read('certificate', ssl.certificate),
    key: read('certificate-private-key', ssl.certificatePrivateKey),
    ca: read('trust-certificate', ssl.trustCertificate),
    pfx: read('key-store', ssl.keyStore),
    passphrase: ssl.keyStorePassword ?? ssl.keyPassword,
    requestCert: ssl.clientAuth !== 'none',
    rejectUnauthorized: ssl.clientAuth === 'need',
    minVersion: protocols[0],
    maxVersion: protocols.at(-1),
    ciphers: ssl.ciphers.join(':') || undefined,
  };
}

/** What OpenSSL says of a key store, and what that means. */
const MEANINGS: Readonly<Record<string, string>> = {
  'mac verify failure': 'the password of the key store is wrong or missing.',
  'Unsupported PKCS12 PFX data':
    'the key store is encrypted with a cipher that Node has dropped, such as RC2. Export it again with AES.',
};

export function tlsInvalid(prefix: string, reason: unknown): VernalError {
  const message = messageOf(reason);
  return new VernalError({
    code: 'SERVER_SSL_INVALID',
    description: `TLS cannot be set up: ${MEANINGS[message] ?? message}`,
    action:
      `Give ${prefix}.ssl.certificate and ${prefix}.ssl.certificate-private-key as PEM, ` +
      `or ${prefix}.ssl.key-store as PKCS #12 with its key-store-password.`,
    cause: typeof reason === 'string' ? undefined : reason,
  });
}
