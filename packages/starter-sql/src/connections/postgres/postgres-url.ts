import { unescape } from 'node:querystring';
import { invalidUrl } from '../../errors/setting-error';
import { tlsOf, TLS_OPTIONS, type Tls } from './postgres-tls';

export interface ServerUrlOptions {
  /** These outrank what the URL says. */
  readonly username?: string;
  readonly password?: string;
  /** Further options, which the URL's own outrank. */
  readonly properties?: Readonly<Record<string, string>>;
}

export interface ServerLocation {
  readonly vendor: 'postgresql';
  /** Without any secret. */
  readonly description: string;
  /** For pg's client. */
  readonly config: Readonly<Record<string, string | number | boolean | undefined>>;
  readonly tls: Tls;
  readonly searchPath: string | undefined;
  /** In milliseconds. */
  readonly connectTimeout: number | undefined;
  readonly queryTimeout: number | undefined;
  /** The options that have no effect. */
  readonly unused: readonly string[];
}

const FOR_PG = ['options', 'application_name', 'fallback_application_name', 'client_encoding', 'replication'];
const SERVER_TIMEOUTS = ['statement_timeout', 'lock_timeout', 'idle_in_transaction_session_timeout'];
const SEARCH_PATHS = ['currentSchema', 'search_path', 'schema'];
const CONNECT_TIMEOUTS = ['connect_timeout', 'connectTimeout', 'loginTimeout'];
const READ = [
  ...['user', 'password', 'host', 'port', 'ApplicationName', 'query_timeout', 'socketTimeout'],
  ...[...FOR_PG, ...SERVER_TIMEOUTS, ...SEARCH_PATHS, ...CONNECT_TIMEOUTS, ...TLS_OPTIONS],
];
/** Without these, data would go elsewhere, be writable, or travel less safely than was asked. */
const GUARDS =
  /^(dbname|hostaddr|service|role|readOnly=true|default_transaction_\w+|gssencmode=require|sslcrl\w*|requirepeer|require_?auth|requiressl=1|socketFactory)(=|$)/i;
const WAY_ROUND = 'Remove it. A setting of the server can be made with options=-c name=value.';
/** After a password, any other name may be the rest of that password. */
const WELL_KNOWN = /^(useSSL|useUnicode|characterEncoding|serverTimezone|stringtype|reWriteBatchedInserts|pgbouncer)$/;
const MILLIS: Record<string, number> = { us: 0.001, ms: 1, s: 1000, min: 60_000, h: 3_600_000, d: 86_400_000 };

/** Reads a URL as pg does, and with `jdbc:` in front as the JDBC driver does where the two differ. */
export function locateServer(url: string, given: ServerUrlOptions, key: string): ServerLocation {
  const { user, password, host, port, database, query } = partsOf(url, key);
  const options = new Map([...Object.entries(given.properties ?? {}), ...query]);
  const names = [...options.keys()];
  const guard = names.find((name) => GUARDS.test(`${name}=${options.get(name)}`));
  if (guard) throw invalidUrl(key, `has the option ${guard}, which does not work here and guards data`, WAY_ROUND);

  const millis = (candidates: readonly string[], unit: string): number | undefined => {
    const name = candidates.find((candidate) => options.get(candidate));
    if (name === undefined || options.get(name) === '-1') return undefined;
    const [, amount, written = unit] = /^(\d+(?:\.\d+)?) ?(us|ms|s|min|h|d)?$/.exec(options.get(name)!) ?? [];
    const value = Math.ceil(Number(amount) * MILLIS[written]!);
    if (value < 2 ** 31) return value || undefined;
    throw invalidUrl(key, `has a ${name} that is no time of up to 24 days`, 'Write it as 500ms, 30s or 5min.');
  };
  const address = { host: options.get('host') || host, port: options.get('port') || port };
  if (/[@/]/.test(address.host.replace(/^\/.*/, '')) || !/^\d{0,5}$/.test(address.port) || +address.port > 65_535)
    throw invalidUrl(key, 'has a host or a port that is none');
  if (address.host.includes(',')) throw severalHosts(key);
  const shownHost = address.host.includes(':') && !address.host.startsWith('/') ? `[${address.host}]` : address.host;
  const secretAt = names.findIndex((name) => /password/i.test(name));
  const isSafeToShow = (name: string): boolean =>
    /^[\w.-]+$/.test(name) && (secretAt < 0 || names.indexOf(name) <= secretAt || WELL_KNOWN.test(name));

  return {
    vendor: 'postgresql',
    description: `postgres://${shownHost}${address.port && `:${address.port}`}/${database}`,
    config: {
      ...address,
      database,
      user: given.username || options.get('user') || user,
      password: given.password || options.get('password') || password,
      application_name: options.get('ApplicationName'),
      ...Object.fromEntries([...options].filter(([name]) => FOR_PG.includes(name))),
      ...Object.fromEntries(SERVER_TIMEOUTS.map((name) => [name, millis([name], 'ms')])),
    },
    tls: tlsOf(options, /^jdbc:/i.test(url), key),
    searchPath: SEARCH_PATHS.map((name) => options.get(name)).find(Boolean),
    connectTimeout: millis(CONNECT_TIMEOUTS, 's'),
    queryTimeout: millis(['query_timeout'], 'ms') ?? millis(['socketTimeout'], 's'),
    unused: names
      .filter((name) => !READ.includes(name))
      .map((name) => (isSafeToShow(name) ? name : 'one after the password, which may be part of it')),
  };
}

type Parts = Record<'user' | 'password' | 'host' | 'port' | 'database', string> & { query: [string, string][] };

/** `new URL()` refuses a user without a host, which is how a socket folder is given. */
function partsOf(url: string, key: string): Parts {
  const rest = url.replace(/^(jdbc:)?postgres(ql)?:/i, '');
  const [, authority = '', database = '', search = ''] = /^(?:\/\/([^/?]*))?\/?([^?]*)(?:\?(.*))?$/s.exec(rest)!;
  const at = authority.lastIndexOf('@');
  const [user = '', password = ''] = authority.slice(0, Math.max(at, 0)).split(/:(.*)/s);
  const hostAndPort = authority.slice(at + 1);
  const [whole, inBrackets, host = '', port = ''] = /^(?:\[([^\]]*)\]|([^:;=&]*))(?::(\d*))?$/.exec(hostAndPort) ?? [];
  const query = [...new URLSearchParams(search)];
  // A slash or ? in the password ends the host early, and leaves the @ in a later part.
  const hasStrayAt = search.split('&').some((option) => /^(?!(user|password|sslpassword|options)=).*@/.test(option));
  if (rest.includes('#') || database.includes('@') || hasStrayAt || (whole === undefined && !hostAndPort.includes(',')))
    throw invalidUrl(key, 'is malformed, perhaps by a character in the password that is not percent-encoded');
  if (whole === undefined) throw severalHosts(key);
  if (/[;&=]|password%3D/i.test(database)) throw invalidUrl(key, 'has options that do not follow a ?');
  if (query.some(([name, value]) => !/password|^options$/i.test(name) && /password=/i.test(value)))
    throw invalidUrl(key, 'has a password inside another option', 'Join the options with &.');
  const decoded = { user: unescape(user), password: unescape(password), database: unescape(database) };
  return { ...decoded, host: inBrackets ?? unescape(host), port, query };
}

function severalHosts(key: string): Error {
  return invalidUrl(key, 'names several hosts', 'Name one, such as a proxy that follows the primary.');
}
