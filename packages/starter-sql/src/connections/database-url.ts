import path from 'node:path';
import { VernalError } from '@vernal/boot';

/** Where a database is. An SQLite database without a file is in memory. */
export type DatabaseLocation =
  | { readonly vendor: 'sqlite'; readonly file: string | undefined }
  | { readonly vendor: 'postgresql'; readonly connectionString: string; readonly description: string };

export interface UrlOptions {
  readonly url?: string;
  readonly username?: string;
  readonly password?: string;
}

/** No error quotes the URL: where it is malformed, there is no telling which part is the password. */
export function locateDatabase({ url, username, password }: UrlOptions, workingDirectory: string): DatabaseLocation {
  if (url === undefined) return { vendor: 'sqlite', file: undefined };
  const text = url.trim().replace(/^jdbc:/i, '');
  if (/^sqlite:/i.test(text)) return { vendor: 'sqlite', file: sqliteFile(text, workingDirectory) };
  if (!/^postgres(ql)?:\/\//i.test(text)) throw invalid(text ? 'names neither SQLite nor PostgreSQL' : 'is empty');

  const parsed = URL.canParse(text) ? new URL(text) : undefined;
  // A slash, ? or # in the password ends the host early, and leaves the @ in a later part.
  if (!parsed || parsed.hash || `${parsed.pathname}${parsed.search}`.includes('@'))
    throw invalid('is malformed, perhaps by a character in the password that is not percent-encoded');
  // pg lets a connection string outrank its other options, and the query outrank the rest of the string.
  if (username) parsed.searchParams.set('user', username);
  if (password) parsed.searchParams.set('password', password);
  const host = parsed.host || (parsed.searchParams.get('host') ?? '');
  return { vendor: 'postgresql', connectionString: parsed.href, description: `postgres://${host}${parsed.pathname}` };
}

function sqliteFile(url: string, workingDirectory: string): string | undefined {
  // The slash before a drive, as in sqlite:///C:/data/app.db, is no part of the path.
  const file = url.replace(/^sqlite:(file:)?(\/\/)?(\/(?=[a-z]:[\\/]))?/i, '');
  if (file === ':memory:') return undefined;
  if (!file) throw invalid('names no SQLite file');
  if (file.includes('?')) throw invalid('has options after a ?, which SQLite would take for part of the file name');
  return path.resolve(workingDirectory, file);
}

function invalid(reason: string): VernalError {
  return new VernalError({
    code: 'DATABASE_URL_INVALID',
    description: `spring.datasource.url ${reason}.`,
    action:
      'Write sqlite:data/app.db, sqlite::memory: or postgres://user@host:5432/name. ' +
      'A password needs no encoding in spring.datasource.password.',
  });
}
