import fs from 'node:fs';
import type { ConnectionOptions } from 'node:tls';
import { invalidUrl } from '../../errors/setting-error';

export interface Tls {
  /** Missing where the URL is silent, so that `PGSSLMODE` decides. */
  readonly ssl: ConnectionOptions | false | undefined;
  /** A server without TLS will do too. */
  readonly isOptional?: boolean;
  readonly sslnegotiation?: string;
  readonly enableChannelBinding?: boolean;
}

export const TLS_OPTIONS = [
  ...['ssl', 'sslmode', 'sslrootcert', 'sslcert', 'sslkey', 'sslpassword', 'sslfactory', 'sslnegotiation'],
  ...['uselibpqcompat', 'channel_binding', 'channelBinding'],
];

const MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'no-verify'];
const SWITCHES: Record<string, string | undefined> = {
  ...{ true: 'verify-full', 1: 'verify-full', '': 'verify-full', require: 'verify-full' },
  ...{ false: 'disable', 0: 'disable', 'no-verify': 'no-verify' },
};

/** To pg, `require` and `verify-ca` check the certificate and its name. To JDBC and libpq they check less. */
export function tlsOf(options: ReadonlyMap<string, string>, isJdbc: boolean, key: string): Tls {
  const file = (name: string): string | undefined => {
    const path = options.get(name);
    try {
      return path && path !== 'system' ? fs.readFileSync(path, 'utf8') : undefined;
    } catch (error) {
      const reason = `has an ${name} that cannot be read (${(error as NodeJS.ErrnoException).code})`;
      throw invalidUrl(key, reason, 'Give the path of a PEM file.');
    }
  };
  const mode = modeOf(options, key);
  if (mode === undefined || mode === 'disable') return { ssl: mode && false };

  const ssl: ConnectionOptions = { ca: file('sslrootcert'), cert: file('sslcert'), key: file('sslkey') };
  ssl.passphrase = options.get('sslpassword');
  const isLenient = isJdbc || options.get('uselibpqcompat') === 'true';
  const isOptional = mode === 'prefer' || mode === 'allow';
  if (mode === 'no-verify' || (!ssl.ca && (isOptional || (isLenient && mode === 'require'))))
    ssl.rejectUnauthorized = false;
  else if (isLenient && mode !== 'verify-full') {
    if (!ssl.ca) throw invalidUrl(key, 'has sslmode=verify-ca without an sslrootcert', 'Add one, or use verify-full.');
    ssl.checkServerIdentity = () => undefined;
  }
  const enableChannelBinding = /^(prefer|require)$/.test(
    options.get('channel_binding') ?? options.get('channelBinding') ?? '',
  );
  return { ssl, isOptional, sslnegotiation: options.get('sslnegotiation'), enableChannelBinding };
}

function modeOf(options: ReadonlyMap<string, string>, key: string): string | undefined {
  const ssl = options.get('ssl')?.toLowerCase();
  if (ssl !== undefined && !Object.hasOwn(SWITCHES, ssl))
    throw invalidUrl(key, 'has an ssl option that is neither true nor false', 'Correct it, or use sslmode.');
  const isImplied = ['sslrootcert', 'sslcert', 'sslkey'].some((name) => options.get(name));
  const implied = isImplied || options.get('sslnegotiation') === 'direct' ? 'verify-full' : undefined;
  const mode = options.get('sslmode')?.toLowerCase() || (ssl === undefined ? implied : SWITCHES[ssl]);
  if (mode !== undefined && !MODES.includes(mode))
    throw invalidUrl(key, 'has an sslmode that is none', `Use ${MODES.join(', ')}.`);

  const factory = options.get('sslfactory')?.split('.').at(-1);
  if (factory === 'NonValidatingFactory') return mode && mode !== 'disable' ? 'no-verify' : mode;
  if (factory && factory !== 'DefaultJavaSSLFactory' && factory !== 'LibPQFactory')
    throw invalidUrl(key, 'has an sslfactory, which is a Java class', 'Use sslmode and sslrootcert.');
  return mode;
}
