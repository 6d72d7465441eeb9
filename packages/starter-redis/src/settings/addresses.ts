import type { InvalidSetting } from './setting-error';

export interface Address {
  readonly host: string;
  readonly port: number;
}

export interface RedisUrl extends Address {
  readonly isSecure: boolean;
  readonly username?: string;
  readonly password?: string;
  readonly database?: number;
  readonly family?: number;
}

export const DEFAULT_PORT = 6379;

const URL_FORMS =
  'Write redis://user:password@host:6379/0, or rediss:// for TLS. A password needs no encoding in spring.data.redis.password.';

/** No error quotes the URL: where it is malformed, there is no telling which part is the password. */
export function parseUrl(text: string, invalid: InvalidSetting): RedisUrl {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url?.hostname || url.hash || url.port === '0' || !/^rediss?:$/.test(url.protocol))
    throw invalid('url', 'is not a Redis URL', URL_FORMS);
  if (!/^\/?\d*$/.test(url.pathname)) throw invalid('url', 'has a path that is no number of a database', URL_FORMS);
  if (!/^(\?family=[046])?$/.test(url.search))
    throw invalid('url', 'has an option other than family=4 or family=6', 'Use the spring.data.redis.* properties.');
  const decode = (part: string): string | undefined => {
    try {
      return decodeURIComponent(part) || undefined;
    } catch {
      throw invalid('url', 'has a % that begins no escape', URL_FORMS);
    }
  };
  // As in Spring and redis-cli, a lone word before the @ is the password.
  const isLone = !/^[^/]*\/\/[^@/]*:[^/]*@/.test(text);
  return {
    host: withoutBrackets(url.hostname),
    port: Number(url.port || DEFAULT_PORT),
    isSecure: url.protocol === 'rediss:',
    username: isLone ? undefined : decode(url.username),
    password: decode(isLone ? url.username : url.password),
    database: url.pathname.length > 1 ? Number(url.pathname.slice(1)) : undefined,
    family: url.search ? Number(url.searchParams.get('family')) : undefined,
  };
}

export function parseNodes(key: string, nodes: readonly string[], invalid: InvalidSetting): Address[] {
  return nodes.map((node, index) => {
    const [, host, port] = /^([\w.-]+|\[[\da-f:.]+\]):(\d+)$/i.exec(node.trim()) ?? [];
    if (host && isPort(Number(port))) return { host: withoutBrackets(host), port: Number(port) };
    throw invalid(key, `has no host:port as its item ${index + 1}`, 'Write it like redis-1:6379,redis-2:6379.');
  });
}

export function isPort(port: number): boolean {
  return Number.isInteger(port) && port > 0 && port < 65536;
}

export function withoutBrackets(host: string): string {
  return host.replace(/^\[(.*)\]$/, '$1');
}

export function describeAddresses(addresses: readonly Address[]): string {
  return addresses.map(({ host, port }) => `${host.includes(':') ? `[${host}]` : host}:${port}`).join(', ');
}
