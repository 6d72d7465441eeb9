import net from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import type { Duration, Environment, Logger, ResourceLoader } from '@vernal/boot';
import type { RedisOptions } from 'ioredis';
import { DEFAULT_PORT, describeAddresses, isPort, parseNodes, parseUrl, withoutBrackets } from './addresses';
import type { Address, RedisUrl } from './addresses';
import type { RedisProperties } from './properties';
import { PREFIX, settingErrors, type InvalidSetting } from './setting-error';
import { tlsOf } from './tls';

type Options = Omit<RedisOptions, 'tls'> & { readonly tls?: ConnectionOptions };

/** The properties, checked and in ioredis's terms. */
export interface RedisSettings {
  /** Where the server is, fit for a log. */
  readonly where: string;
  readonly options: Options;
  readonly cluster?: { readonly nodes: Address[]; readonly maxRedirections: number };
  readonly failFast: boolean;
}

type Topology = Omit<RedisSettings, 'failFast'>;

export function settingsOf(
  properties: RedisProperties,
  environment: Environment,
  resources: ResourceLoader,
  logger?: Logger,
): RedisSettings {
  const invalid = settingErrors(environment);
  const { sentinel, cluster, clientName } = properties;
  const url = properties.url ? parseUrl(properties.url.trim(), invalid) : undefined;
  const hasSentinel = Boolean(sentinel.master) || sentinel.nodes.length > 0;
  const ways = [url && 'url', hasSentinel && 'sentinel.nodes', cluster.nodes.length > 0 && 'cluster.nodes'];
  const [way, rival] = ways.filter((each) => typeof each === 'string');
  if (rival) throw invalid(rival, `is set, and so is ${PREFIX}.${way}`, 'Keep one of the two.');

  const overridden = (['host', 'port', 'username', 'password', 'database'] as const).filter((key) => {
    const isTaken = key === 'host' || key === 'port' ? way !== undefined : url?.[key] !== undefined;
    return isTaken && (properties[key] ?? '') !== '' && properties[key] !== url?.[key];
  });
  if (overridden.length > 0)
    logger?.warn(`${PREFIX}.${way} is used in place of ${overridden.map((key) => `${PREFIX}.${key}`).join(' and ')}`);

  const db = url?.database ?? properties.database ?? 0;
  if (!Number.isInteger(db) || db < 0) throw invalid('database', `is ${db}`, 'Give a whole number, from 0.');
  if (clientName && !/^[!-~]+$/.test(clientName))
    throw invalid('client-name', 'has a character that Redis refuses in a name', 'Use ASCII without spaces.');
  const options: Options = {
    db,
    username: url?.username ?? (properties.username || undefined),
    password: url?.password ?? (properties.password || undefined),
    connectionName: clientName || undefined,
    commandTimeout: millisOf('timeout', properties.timeout, invalid),
    connectTimeout: millisOf('connect-timeout', properties.connectTimeout, invalid),
    tls: tlsOf(properties.ssl, url?.isSecure ?? false, resources, invalid),
  };
  const topology = hasSentinel
    ? withSentinels(options, sentinel, invalid)
    : cluster.nodes.length > 0
      ? asCluster(options, cluster, invalid)
      : standalone(options, url ?? addressOf(properties, invalid));
  return { ...topology, failFast: properties.failFast };
}

function millisOf(key: string, duration: Duration, invalid: InvalidSetting): number {
  const millis = duration.toMillis();
  // A longer timer would fire at once.
  if (millis >= 1 && millis < 2 ** 31) return Math.ceil(millis);
  throw invalid(key, 'must be between a millisecond and 24 days', 'Write it like 2s.');
}

function addressOf({ host, port = DEFAULT_PORT }: RedisProperties, invalid: InvalidSetting): Address {
  if (!isPort(port)) throw invalid('port', `is ${port}`, 'Give a number from 1 to 65535.');
  const name = withoutBrackets(host || 'localhost');
  if (!/^[\w.-]+$/.test(name) && !net.isIPv6(name))
    throw invalid('host', 'is no name or address of a host', `Give the host alone, or use ${PREFIX}.url.`);
  return { host: name, port };
}

function standalone(options: Options, { host, port, family }: Address & Pick<RedisUrl, 'family'>): Topology {
  // Node names the host to the server only when it is told to, and hosted services route by that name.
  const tls = options.tls && { servername: net.isIP(host) ? undefined : host, ...options.tls };
  return { where: describeAddresses([{ host, port }]), options: { ...options, host, port, family, tls } };
}

function withSentinels(
  options: Options,
  { master, nodes, username, password }: RedisProperties['sentinel'],
  invalid: InvalidSetting,
): Topology {
  if (!master || nodes.length === 0)
    throw invalid(master ? 'sentinel.master' : 'sentinel.nodes', 'is set alone', 'Set sentinel.master and nodes.');
  const sentinels = parseNodes('sentinel.nodes', nodes, invalid);
  return {
    where: `${master} (Sentinel at ${describeAddresses(sentinels)})`,
    options: {
      ...options,
      name: master,
      sentinels,
      sentinelUsername: username || undefined,
      sentinelPassword: password || undefined,
      sentinelCommandTimeout: options.commandTimeout,
      sentinelTLS: options.tls,
      enableTLSForSentinelMode: options.tls !== undefined,
      failoverDetector: true,
    },
  };
}

function asCluster(options: Options, cluster: RedisProperties['cluster'], invalid: InvalidSetting): Topology {
  if (options.db !== 0) throw invalid('database', 'is not 0, the only database of a cluster', 'Remove it.');
  const { maxRedirects } = cluster;
  if (!Number.isInteger(maxRedirects) || maxRedirects < 1)
    throw invalid('cluster.max-redirects', `is ${maxRedirects}`, 'Give a whole number, from 1.');
  const nodes = parseNodes('cluster.nodes', cluster.nodes, invalid);
  return {
    where: `${describeAddresses(nodes)} (a cluster)`,
    options,
    cluster: { nodes, maxRedirections: maxRedirects },
  };
}
