import { unescape } from 'node:querystring';
import { invalidUrl } from '../errors/setting-error';

export interface ServerUrlOptions {
  /** These outrank what the URL says. */
  readonly username?: string;
  readonly password?: string;
  /** Further options, which the URL's own outrank. */
  readonly properties?: Readonly<Record<string, string>>;
}

type Parts = Record<'user' | 'password' | 'host' | 'port' | 'database', string> & { query: [string, string][] };

/** After a password, any other name may be the rest of that password. */
const WELL_KNOWN =
  /^(useSSL|useUnicode|characterEncoding|serverTimezone|stringtype|reWriteBatched(Inserts|Statements)|pgbouncer)$/i;
const MAY_HAVE_AT = /^(user|password|sslpassword|options|sessionVariables)=/;

/** `rest` follows the scheme. `new URL()` refuses a user without a host, which is how a socket is given. */
export function partsOf(rest: string, key: string): Parts {
  const [, authority = '', database = '', search = ''] = /^(?:\/\/([^/?]*))?\/?([^?]*)(?:\?(.*))?$/s.exec(rest)!;
  const at = authority.lastIndexOf('@');
  const [user = '', password = ''] = authority.slice(0, Math.max(at, 0)).split(/:(.*)/s);
  const hostAndPort = authority.slice(at + 1);
  const [whole, inBrackets, host = '', port = ''] = /^(?:\[([^\]]*)\]|([^:;=&]*))(?::(\d*))?$/.exec(hostAndPort) ?? [];
  const query = [...new URLSearchParams(search)];
  // A slash or ? in the password ends the host early, and leaves the @ in a later part.
  const hasStrayAt = search.split('&').some((option) => option.includes('@') && !MAY_HAVE_AT.test(option));
  if (rest.includes('#') || database.includes('@') || hasStrayAt || (whole === undefined && !hostAndPort.includes(',')))
    throw invalidUrl(key, 'is malformed, perhaps by a character in the password that is not percent-encoded');
  if (whole === undefined) throw severalHosts(key);
  if (/[;&=]|password%3D/i.test(database)) throw invalidUrl(key, 'has options that do not follow a ?');
  if (query.some(([name, value]) => !/password|^options$/i.test(name) && /password=/i.test(value)))
    throw invalidUrl(key, 'has a password inside another option', 'Join the options with &.');
  const decoded = { user: unescape(user), password: unescape(password), database: unescape(database) };
  return { ...decoded, host: inBrackets ?? unescape(host), port, query };
}

/** As a description shows it. It throws for an address that is none. */
export function shownAddress({ host, port }: Pick<Parts, 'host' | 'port'>, key: string): string {
  if (/[@/]/.test(host.replace(/^\/.*/, '')) || !/^\d{0,5}$/.test(port) || +port > 65_535)
    throw invalidUrl(key, 'has a host or a port that is none');
  if (host.includes(',')) throw severalHosts(key);
  return `${host.includes(':') && !host.startsWith('/') ? `[${host}]` : host}${port && `:${port}`}`;
}

/** The names of the options that have no effect, as far as they are safe to show. */
export function unusedOptions(names: readonly string[], isUsed: (name: string) => boolean): string[] {
  const secretAt = names.findIndex((name) => /password/i.test(name));
  const isSafeToShow = (name: string): boolean =>
    /^[\w.-]+$/.test(name) && (secretAt < 0 || names.indexOf(name) <= secretAt || WELL_KNOWN.test(name));
  return names
    .filter((name) => !isUsed(name))
    .map((name) => (isSafeToShow(name) ? name : 'one after the password, which may be part of it'));
}

export function severalHosts(key: string): Error {
  return invalidUrl(key, 'names several hosts', 'Name one, such as a proxy that follows the primary.');
}
