import { tokensOf } from '../../statements/tokens';
import { partsOf, severalHosts, shownAddress, unusedOptions, type ServerUrlOptions } from '../server-url';
import { TimeZone } from '../time-zone';
import { tlsOf, type MysqlTls } from './mysql-tls';
import { UrlOptions } from './url-options';

export interface MysqlLocation {
  readonly vendor: 'mysql';
  /** As the URL has it, whatever the server is. */
  readonly scheme: 'mysql' | 'mariadb';
  /** Without any secret. */
  readonly description: string;
  readonly config: Login;
  readonly tls: MysqlTls;
  readonly createsDatabase: boolean;
  readonly session: SessionOptions;
  readonly values: ValueOptions;
  readonly zone: ZoneOptions;
  /** An update counts the rows that it changes, and not those that it finds. */
  readonly countsChangedRows: boolean;
  /** In milliseconds. */
  readonly connectTimeout: number | undefined;
  readonly queryTimeout: number | undefined;
  /** The options that have no effect. */
  readonly unused: readonly string[];
}

export interface Login {
  readonly host: string;
  readonly port: number;
  readonly socketPath: string | undefined;
  readonly database: string | undefined;
  readonly user: string;
  readonly password: string;
  readonly allowPublicKeyRetrieval: boolean;
  readonly serverPublicKey: string | undefined;
}

export interface SessionOptions {
  readonly collation: string | undefined;
  /** What follows a `SET`. */
  readonly variables: string | undefined;
  readonly isolation: string | undefined;
  /** A value that does not fit is an error, whatever the server's `sql_mode`. */
  readonly isStrict: boolean;
}

export interface ValueOptions {
  readonly hasBooleans: boolean;
  readonly zeroDates: 'refuse' | 'null' | 'round';
}

export interface ZoneOptions {
  /** `LOCAL` is the process's, and `SERVER` the session's. */
  readonly named: TimeZone | 'LOCAL' | 'SERVER' | undefined;
  /** Sessions are given the zone. Otherwise they keep the server's, as they do in Java. */
  readonly isForced: boolean | undefined;
}

/** Without these, data would go elsewhere, be writable, change its meaning, or travel less safely than was asked. */
const GUARDS: [RegExp, string][] = [
  [
    /^((trust|client)CertificateKeyStoreUrl|(trust|key)Store|sslidentity)=./i,
    'Give PEM files as sslrootcert, sslcert and sslkey.',
  ],
  [/^(readOnly|read_only)=(true|1)/i, 'Use a user who may only read.'],
  [/^(preserveInstants=false|noDatetimeStringSync=true)/i, 'Remove it, and give connectionTimeZone=LOCAL.'],
  [/^(allowMultiQueries|multipleStatements)=false/i, 'Remove it. A text with parameters is always one statement.'],
  [/^initSql=./i, 'Use spring.datasource.hikari.connection-init-sql.'],
  [/^(dbname|database|host|port|address)=./i, 'Write it as mysql://host:3306/name.'],
  [
    /^(socketFactory|socksProxyHost|pipe|propertiesTransform|\w+Interceptors|credentialType|restrictedAuth|disabledAuthenticationPlugins|ssl-?crl\w*|(tls|enabledSsl)CipherSuites|passwordCharacterEncoding)=.|^(autocommit=false|dnsSrv=true)/i,
    'Remove it. A setting of the server can be made with sessionVariables=name=value.',
  ],
];
/** Options that ask for what holds anyway. */
const FULFILLED =
  /^((useUnicode|allowMultiQueries|multipleStatements|autoReconnect|tcpKeepAlive|tcpNoDelay|useServerPrepStmts|cachePrepStmts|preserveInstants|autocommit|supportBigNumbers)=true|(useLegacyDatetimeCode|allowLoadLocalInfile|allowLocalInfile|allowUrlInLocalInfile|autoDeserialize|useCompression)=false|(characterEncoding|characterSetResults|charset)=utf-?8(mb4)?)$/i;
const ISOLATIONS = ['READ_UNCOMMITTED', 'READ_COMMITTED', 'REPEATABLE_READ', 'SERIALIZABLE'];

/** Reads a URL as Connector/J does, and one of `jdbc:mariadb:` as MariaDB's driver does where the two differ. */
export function locateMysql(url: string, given: ServerUrlOptions, key: string): MysqlLocation {
  const [start, jdbc, written, mode] = /^(jdbc:)?(mysql|mariadb)(\+srv|:\w+)?:/i.exec(url)!;
  if (mode) throw severalHosts(key);
  const scheme = written!.toLowerCase() as 'mysql' | 'mariadb';
  const isMariaDbDriver = !!jdbc && scheme === 'mariadb';
  const { user, password, host, port, database, query } = partsOf(url.slice(start.length), key);
  const entries = new Map([...Object.entries(given.properties ?? {}), ...query]);
  const options = new UrlOptions([...entries], key);
  const matches = (pattern: RegExp, name: string): boolean => pattern.test(`${name}=${entries.get(name)}`);
  for (const [pattern, action] of GUARDS) {
    const name = [...entries.keys()].find((one) => matches(pattern, one));
    if (name) throw options.invalid(`has the option ${name}, which does not work here and guards data`, action);
  }

  const inOptions = { user: options.text('user'), password: options.text('password') };
  const zeroDates = { EXCEPTION: 'refuse', CONVERT_TO_NULL: 'null', ROUND: 'round' } as const;
  const location: Omit<MysqlLocation, 'unused'> = {
    vendor: 'mysql',
    scheme,
    description: `${scheme}://${shownAddress({ host, port }, key)}/${database}`,
    config: {
      host: host || 'localhost',
      port: Number(port || 3306),
      socketPath: options.text('socket', 'socketPath', 'localSocket'),
      database: database || undefined,
      user: given.username || inOptions.user || user,
      password: given.password || inOptions.password || password,
      allowPublicKeyRetrieval: options.flag('allowPublicKeyRetrieval') ?? false,
      serverPublicKey: options.file('serverRSAPublicKeyFile'),
    },
    tls: tlsOf(options, scheme === 'mariadb'),
    createsDatabase: options.flag('createDatabaseIfNotExist') ?? false,
    session: sessionOf(options),
    values: {
      hasBooleans: options.flag('tinyInt1isBit') ?? true,
      zeroDates: options.choice('zeroDateTimeBehavior', zeroDates) ?? (isMariaDbDriver ? 'null' : 'refuse'),
    },
    zone: zoneOf(options, isMariaDbDriver),
    countsChangedRows: options.flag('useAffectedRows') ?? false,
    connectTimeout: options.millis('connectTimeout'),
    queryTimeout: options.millis('socketTimeout'),
  };
  const isUsed = (name: string): boolean => options.wasAsked(name) || matches(FULFILLED, name);
  return { ...location, unused: unusedOptions([...entries.keys()], isUsed) };
}

function sessionOf(options: UrlOptions): SessionOptions {
  const collation = options.text('connectionCollation');
  if (collation && !/^utf8mb4_\w+$/i.test(collation))
    throw options.invalid('has a connectionCollation that could not hold all text', 'Use one of utf8mb4.');
  // Java's drivers take a semicolon for a comma.
  const written = options.text('sessionVariables') ?? '';
  const variables = [...tokensOf(written, 'mysql')].reduce(
    (text, { value, start, end }) => (value === ';' ? `${text.slice(0, start)},${text.slice(end)}` : text),
    written,
  );
  const levels = ISOLATIONS.flatMap((level) => [level, `TRANSACTION_${level}`].map((name) => [name, level] as const));
  return {
    collation,
    variables: variables.replace(/,\s*$/, '') || undefined,
    isolation: options.choice('transactionIsolation', Object.fromEntries(levels)),
    isStrict: options.flag('jdbcCompliantTruncation') ?? true,
  };
}

function zoneOf(options: UrlOptions, isMariaDbDriver: boolean): ZoneOptions {
  // A + that is not encoded has become a space.
  const name = options.text('connectionTimeZone', 'serverTimezone', 'timezone')?.replace(' ', '+');
  const isSetByDriver = isMariaDbDriver && !/^(disabled?)?$/i.test(options.text('timezone') ?? '');
  const isForced = options.flag('forceConnectionTimeZoneToSession') ?? (isSetByDriver || undefined);
  if (name === undefined) return { named: undefined, isForced };
  if (/^(local|auto|disabled?)$/i.test(name)) return { named: 'LOCAL', isForced };
  if (/^server$/i.test(name)) return { named: 'SERVER', isForced: false };
  const named = TimeZone.parse(name);
  if (named) return { named, isForced };
  throw options.invalid('has a time zone that is none', 'Give UTC, a name like Asia/Shanghai, or GMT%2B8.');
}
