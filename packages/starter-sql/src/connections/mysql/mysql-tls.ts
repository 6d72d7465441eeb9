import type { SslOptions } from 'mysql2';
import type { UrlOptions } from './url-options';

export interface MysqlTls {
  readonly ssl: SslOptions | undefined;
  /** A server without TLS will do too. */
  readonly isOptional: boolean;
}

type Mode = 'DISABLED' | 'PREFERRED' | 'REQUIRED' | 'VERIFY_CA' | 'VERIFY_IDENTITY';

/** Connector/J's words, and then those of MariaDB's driver. */
const MODES: Record<string, Mode> = {
  ...{ DISABLED: 'DISABLED', PREFERRED: 'PREFERRED', REQUIRED: 'REQUIRED' },
  ...{ VERIFY_CA: 'VERIFY_CA', VERIFY_IDENTITY: 'VERIFY_IDENTITY' },
  ...{ disable: 'DISABLED', trust: 'REQUIRED', 'verify-full': 'VERIFY_IDENTITY' },
};
/** As the URLs of Node's own drivers have it. */
const SWITCHES: Record<string, Mode> = {
  ...{ true: 'VERIFY_IDENTITY', false: 'DISABLED' },
  ...{ '{"rejectUnauthorized":true}': 'VERIFY_IDENTITY', '{"rejectUnauthorized":false}': 'REQUIRED' },
};

export function tlsOf(options: UrlOptions, isMariaDb: boolean): MysqlTls {
  const ca = options.file('sslrootcert', 'ssl-ca', 'serverSslCert');
  const [cert, key] = [options.file('sslcert'), options.file('sslkey')];
  const passphrase = options.text('sslpassword');
  const implied = ca || cert ? 'VERIFY_IDENTITY' : 'PREFERRED';
  const mode =
    options.choice('sslMode', MODES) ??
    options.choice('ssl', SWITCHES) ??
    options.choice<Mode>('sslaccept', { strict: 'VERIFY_IDENTITY', accept_invalid_certs: 'REQUIRED' }) ??
    olderMode(options, isMariaDb || !!ca) ??
    implied;
  if (mode === 'DISABLED') return { ssl: undefined, isOptional: false };

  const protocols = options.text('tlsVersions', 'enabledTLSProtocols', 'enabledSslProtocolSuites');
  const minVersion = protocols?.trim() === 'TLSv1.3' ? 'TLSv1.3' : undefined;
  // An authority that is named is there to be asked.
  const rejectUnauthorized = mode.startsWith('VERIFY') || !!ca;
  const ssl = { ca, cert, key, passphrase, minVersion, rejectUnauthorized, verifyIdentity: mode === 'VERIFY_IDENTITY' };
  return { ssl, isOptional: mode === 'PREFERRED' };
}

/** To Connector/J `useSSL=true` is only a wish. To MariaDB's driver it asks for every check. */
function olderMode(options: UrlOptions, isStrict: boolean): Mode | undefined {
  const [isUsed, isRequired] = [options.flag('useSSL'), options.flag('requireSSL')];
  const isVerified = options.flag('verifyServerCertificate');
  if (isUsed === false) return 'DISABLED';
  if (isVerified) return 'VERIFY_CA';
  if (!isUsed || !isStrict) return isRequired ? 'REQUIRED' : undefined;
  if (options.flag('trustServerCertificate') || isVerified === false) return 'REQUIRED';
  return options.flag('disableSslHostnameVerification') ? 'VERIFY_CA' : 'VERIFY_IDENTITY';
}
