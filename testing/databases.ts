import { describeMariaDb, mariaDbUrl } from './mariadb';
import { describeEachDatabase } from './postgres';

/** Declares the same tests for an SQLite file, for PostgreSQL and for MariaDB. */
export function describeEveryDatabase(
  tests: (newUrl: () => Promise<string>, vendor: 'sqlite' | 'postgresql' | 'mysql') => void,
) {
  describeEachDatabase(tests);
  describeMariaDb('on MariaDB', () => tests(mariaDbUrl, 'mysql'));
}
