import { describeMariaDb, mariaDbUrl, queryMariaDb } from '#testing/mariadb';
import { describePostgres, postgresDatabase, queryPostgres } from '#testing/postgres';
import { scratchFolder } from '#testing/scratch';
import { targetOf } from '../database/open-source';
import { schemaTypes } from './schema-types';

const COMMON = `create table book_loan (id serial primary key, "it's" text, due_on date not null, kept boolean not null default false,
  seen_at timestamptz, notes jsonb, cover bytea, copies bigint not null, twice integer generated always as (2) stored)`;
const LOAN = `  bookLoan: {
    id: Generated<number>;
    'it\\'s': string | null;
    dueOn: string;
    kept: Generated<boolean>;
    seenAt: Date | null;
    notes: unknown;
    cover: Buffer | null;
    copies: number;
    twice: GeneratedAlways<number | null>;
  };
`;
const typesOf = async (url, script) =>
  schemaTypes(await targetOf({ url, migrations: { folders: [scratchFolder({ 'V1__a.sql': script })] } }), {
    camelCase: true,
  });

test('the types of SQLite come from the migrations alone', async () => {
  expect(await typesOf(`sqlite:${scratchFolder({ 'a.db': 'not a database' })}/a.db`, COMMON)).toContain(
    `export interface Schema {\n${LOAN}}\n`,
  );
});

test("the queue's outbox is left out, where a migration makes it", async () => {
  const types = await typesOf('sqlite::memory:', `${COMMON}; create table vernal_queue_outbox (id text)`);
  expect(types).toContain(`export interface Schema {\n${LOAN}}\n`);
});

describePostgres('on PostgreSQL', () => {
  test('they are the same, with its own types beside them, and the server is left as it was', async () => {
    const url = await postgresDatabase();
    const own = `create schema shop; create type mood as enum ('up', 'down'); create domain cents as bigint not null;
      create table shop.till (moods mood[] not null, price numeric, total cents)`;
    const till =
      "  'shop.till': {\n    moods: ('up' | 'down')[];\n    price: string | null;\n    total: number;\n  };\n";
    expect(await typesOf(url, `${COMMON}; ${own}`)).toContain(`export interface Schema {\n${LOAN}${till}}\n`);
    const left =
      "select datname from pg_database where datname like 'vernal_types%' union select tablename from pg_tables where schemaname = 'public'";
    expect(await queryPostgres(url, left)).toEqual([]);
  });
});

describeMariaDb('on MariaDB', () => {
  const common = COMMON.replace('"it\'s"', "`it's`")
    .replace('timestamptz', 'datetime')
    .replace('jsonb', 'json')
    .replace('bytea', 'blob');

  test('they are the same too, with its own types beside them, and the server is left as it was', async () => {
    const url = await mariaDbUrl();
    const own =
      "create table till (mood enum('up', 'it''s') not null, price decimal(9, 2), open bit(1) not null, at timestamp not null default now())";
    const till =
      "  till: {\n    mood: 'up' | 'it\\'s';\n    price: string | null;\n    open: boolean;\n    at: Generated<Date>;\n  };\n";
    expect(await typesOf(url, `${common}; ${own}`)).toContain(`export interface Schema {\n${LOAN}${till}}\n`);
    expect(await typesOf(`${url}&tinyInt1isBit=false`, common)).toContain('kept: Generated<number>');
    expect([
      await queryMariaDb(url, "show databases like 'vernal_types%'"),
      await queryMariaDb(url, 'show tables'),
    ]).toEqual([[], []]);
  });

  test.each([
    'use NAME; drop table kept',
    'drop table `NAME`.kept',
    'drop database NAME',
    "execute immediate 'drop table NAME.kept'",
  ])('%s does not reach the real database', async (script) => {
    const url = await mariaDbUrl();
    await queryMariaDb(url, 'create table kept (n int)');
    await expect(typesOf(url, script.replace('NAME', new URL(url).pathname.slice(1)))).rejects.toThrow(
      '--from-database',
    );
    expect(await queryMariaDb(url, 'select * from kept')).toEqual([]);
  });
});
