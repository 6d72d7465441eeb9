import path from 'node:path';
import { invalidUrl } from '../errors/setting-error';
import type { MysqlLocation } from './mysql/mysql-url';
import { locateServer, type ServerLocation } from './postgres/postgres-url';
import type { ServerUrlOptions } from './server-url';

/** Where a database is. An SQLite database without a file is in memory. */
export type DatabaseLocation =
  { readonly vendor: 'sqlite'; readonly file: string | undefined } | ServerLocation | MysqlLocation;

export interface UrlOptions extends ServerUrlOptions {
  readonly url?: string;
}

/** Options that ask for what holds anyway. */
const SQLITE_DEFAULTS = /^_?(foreign_keys=(on|true|1)|journal_mode=wal|transaction_mode=immediate|mode=rwc)$/i;

/** `key` is the property that errors name. */
export function locateDatabase(
  { url, ...options }: UrlOptions,
  workingDirectory: string,
  key = 'spring.datasource.url',
): DatabaseLocation {
  if (url === undefined) return { vendor: 'sqlite', file: undefined };
  const text = url.trim();
  if (/^(jdbc:)?sqlite:/i.test(text)) return { vendor: 'sqlite', file: sqliteFile(text, workingDirectory, key) };
  if (/^(jdbc:postgresql:|(jdbc:)?postgres(ql)?:\/\/)/i.test(text)) return locateServer(text, options, key);
  if (/^(jdbc:)?(mysql|mariadb)(\+srv|:\w+)?:\/\//i.test(text))
    return (require('./mysql/mysql-url') as typeof import('./mysql/mysql-url')).locateMysql(text, options, key);
  if (/^(jdbc:)?h2:/i.test(text)) throw insteadOfH2(text, key);
  throw invalidUrl(key, text ? 'names neither SQLite, PostgreSQL nor MySQL' : 'is empty');
}

/** What `{vendor}` stands for. As in Spring, it goes by the URL. */
export function vendorNameOf(location: DatabaseLocation): string {
  return location.vendor === 'mysql' ? location.scheme : location.vendor;
}

function insteadOfH2(url: string, key: string): Error {
  // What follows a semicolon may be a password, and so may what a server's address holds.
  const file = /h2:(?:file:)?(?:[.~]\/)?([\w./-]+)(?:;|$)/i.exec(url)?.[1] ?? 'data/app';
  const isInMemory = /[:/]mem:/i.test(url);
  const line = `${key}=${isInMemory ? 'sqlite::memory:' : `sqlite:${file}.db`}`;
  const action = `Use SQLite in its place: ${line}${isInMemory ? '' : ' (it does not open the files of H2)'}`;
  return invalidUrl(key, 'names H2, which runs only in Java', action);
}

function sqliteFile(url: string, workingDirectory: string, key: string): string | undefined {
  // The slash before a drive, as in sqlite:///C:/data/app.db, is no part of the path.
  const [file, query = ''] = url.replace(/^(jdbc:)?sqlite:(file:)?(\/\/)?(\/(?=[a-z]:[\\/]))?/i, '').split(/\?(.*)/s);
  const other = query.split('&').find((option) => option && !SQLITE_DEFAULTS.test(option));
  if (other !== undefined) {
    const name = /^\w+(?==)/.exec(other)?.[0];
    const action = 'Remove it. The file is opened for writing, in WAL mode and with foreign keys on.';
    throw invalidUrl(key, `has ${name ? `the option ${name}` : 'an option'}, which does not work with SQLite`, action);
  }
  if (file === ':memory:') return undefined;
  if (!file) throw invalidUrl(key, 'names no SQLite file');
  return path.resolve(workingDirectory, file);
}
