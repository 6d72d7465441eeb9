import { invalidUrl } from '../../errors/setting-error';
import { partsOf, shownAddress, unusedOptions, type ServerUrlOptions } from '../server-url';
import { tlsOf, TLS_OPTIONS, type Tls } from './postgres-tls';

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
const MILLIS: Record<string, number> = { us: 0.001, ms: 1, s: 1000, min: 60_000, h: 3_600_000, d: 86_400_000 };

/** Reads a URL as pg does, and with `jdbc:` in front as the JDBC driver does where the two differ. */
export function locateServer(url: string, given: ServerUrlOptions, key: string): ServerLocation {
  const { user, password, host, port, database, query } = partsOf(url.replace(/^(jdbc:)?postgres(ql)?:/i, ''), key);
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

  return {
    vendor: 'postgresql',
    description: `postgres://${shownAddress(address, key)}/${database}`,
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
    unused: unusedOptions(names, (name) => READ.includes(name)),
  };
}
