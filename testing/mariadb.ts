// Databases for tests, on the throwaway server that .ci/mariadb starts. No other server is ever looked for.
import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { createRequire } from 'node:module';
import path from 'node:path';
import { promisify } from 'node:util';

const serverUrl = process.env.VERNAL_TEST_MARIADB_URL;
if (!serverUrl && process.env.VERNAL_TEST_MARIADB_REQUIRED)
  throw new Error('The MariaDB tests are required, and VERNAL_TEST_MARIADB_URL is not set.');
if (!serverUrl) {
  const file = path.relative(process.cwd(), expect.getState().testPath!);
  process.stderr.write(`Skipping MariaDB in ${file}. To run it: bash -c 'source .ci/mariadb && npm test'\n`);
}

export const describeMariaDb = serverUrl ? describe : describe.skip;

/** Sends one query over a connection of its own. */
export async function queryMariaDb(url: string, sql: string, parameters: unknown[] = []) {
  const mysql = createRequire(path.join(__dirname, '../packages/starter-sql/package.json'))('mysql2/promise');
  const connection = await mysql.createConnection({
    uri: url.split('?')[0],
    multipleStatements: true,
    dateStrings: true,
  });
  try {
    return (await connection.query(sql, parameters))[0];
  } finally {
    await connection.end();
  }
}

const databases: string[] = [];
const ownServers: string[] = [];

afterAll(async () => {
  for (const folder of ownServers) await control('remove', folder);
  if (databases.length > 0)
    await queryMariaDb(serverUrl!, databases.map((name) => `drop database if exists ${name}`).join('; '));
});

/** The name of a database that is not made yet. It goes when the test file ends. */
export function mariaDbName(): string {
  databases.push(`test_${randomUUID().replaceAll('-', '')}`);
  return databases.at(-1)!;
}

/** The URL of a new, empty database. It has a query, so that options can be added with `&`. */
export async function mariaDbUrl(): Promise<string> {
  const name = mariaDbName();
  await queryMariaDb(serverUrl!, `create database ${name}`);
  return Object.assign(new URL(serverUrl!), { pathname: name, search: 'useSSL=false' }).href;
}

async function control(...args: string[]): Promise<string> {
  return (await promisify(execFile)(process.execPath, [path.join(__dirname, 'mariadb-server.mjs'), ...args])).stdout;
}

/** A further server, for a test that stops it or needs other `options`, which are lines of its configuration. */
export async function ownMariaDbServer(...options: string[]) {
  const [folder, url] = (await control('create', ...options)).trim().split('\n') as [string, string];
  ownServers.push(folder);
  return {
    url,
    socket: `${folder}/socket`,
    stop: () => control('stop', folder),
    start: () => control('start', folder),
  };
}
