// Databases for tests, on the throwaway server that .ci/postgres starts. No other server is ever looked for.
import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { createRequire } from 'node:module';
import path from 'node:path';
import { promisify } from 'node:util';
import { scratchFolder } from './scratch';

const serverUrl = process.env.VERNAL_TEST_POSTGRES_URL;
if (!serverUrl && process.env.VERNAL_TEST_POSTGRES_REQUIRED)
  throw new Error('The PostgreSQL tests are required, and VERNAL_TEST_POSTGRES_URL is not set.');
if (!serverUrl) {
  const file = path.relative(process.cwd(), expect.getState().testPath!);
  process.stderr.write(`Skipping PostgreSQL in ${file}. To run it: bash -c 'source .ci/postgres && npm test'\n`);
}

export const describePostgres = serverUrl ? describe : describe.skip;

/** Sends one query over a connection of its own. */
export async function queryPostgres(url: string, sql: string, parameters: unknown[] = []) {
  const { Client } = createRequire(path.join(__dirname, '../packages/starter-sql/package.json'))('pg');
  const client = new Client(url);
  await client.connect();
  try {
    return (await client.query(sql, parameters)).rows;
  } finally {
    await client.end();
  }
}

const created: string[] = [];
const ownServers: string[] = [];
const databases: string[] = [];

afterAll(async () => {
  for (const folder of ownServers) await control('remove', folder);
  for (const name of created) await queryPostgres(serverUrl!, `drop schema ${name} cascade`);
  for (const name of databases) await queryPostgres(serverUrl!, `drop database ${name} with (force)`);
});

/** The URL of a new, empty schema, which is much quicker to make than a database. It goes when the test file ends. */
export async function postgresUrl(): Promise<string> {
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await queryPostgres(serverUrl!, `create schema ${name}`);
  created.push(name);
  const url = new URL(serverUrl!);
  url.searchParams.set('options', `-c search_path=${name}`);
  url.searchParams.set('application_name', name);
  return url.href;
}

/** Declares the same tests for an SQLite file and for PostgreSQL. */
export function describeEachDatabase(tests: (newUrl: () => Promise<string>, vendor: 'sqlite' | 'postgresql') => void) {
  describe('on SQLite', () => tests(async () => `sqlite:${path.join(scratchFolder(), 'test.db')}`, 'sqlite'));
  describePostgres('on PostgreSQL', () => tests(postgresUrl, 'postgresql'));
}

async function control(...args: string[]): Promise<string> {
  return (await promisify(execFile)(process.execPath, [path.join(__dirname, 'postgres-server.mjs'), ...args])).stdout;
}

/** A further server, for a test that stops it. */
export async function ownPostgresServer() {
  const [folder, url] = (await control('create')).trim().split('\n') as [string, string];
  ownServers.push(folder);
  return { url, stop: () => control('stop', folder), start: () => control('start', folder) };
}

/** The URL of a new, empty database, for a test that makes schemas or alters settings. */
export async function postgresDatabase(): Promise<string> {
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await queryPostgres(serverUrl!, `create database ${name}`);
  databases.push(name);
  return Object.assign(new URL(serverUrl!), { pathname: name }).href;
}
