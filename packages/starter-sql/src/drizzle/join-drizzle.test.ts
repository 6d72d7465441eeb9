import { asc, eq, TransactionRollbackError } from 'drizzle-orm';
import { drizzle as onPostgres } from 'drizzle-orm/node-postgres';
import * as pg from 'drizzle-orm/pg-core';
import * as sqlite from 'drizzle-orm/sqlite-core';
import { drizzle as onSqlite } from 'drizzle-orm/sqlite-proxy';
import { describeMariaDb, mariaDbUrl } from '#testing/mariadb';
import { ormContract } from '#testing/orm-contract';
import { describeEachDatabase } from '#testing/postgres';
import { open, rowsOf } from '../database/notes.fixture';
import { joinDrizzle } from '../index';

const ON = {
  postgresql: {
    drizzle: onPostgres,
    note: pg.pgTable('note', { word: pg.text().primaryKey() }),
    columns: 'id serial primary key, done boolean, at timestamp, data jsonb, big bigint',
    item: pg.pgTable('item', {
      ...{ id: pg.serial().primaryKey(), done: pg.boolean(), at: pg.timestamp(), data: pg.jsonb() },
      big: pg.bigint({ mode: 'bigint' }),
    }),
  },
  sqlite: {
    drizzle: onSqlite,
    note: sqlite.sqliteTable('note', { word: sqlite.text().primaryKey() }),
    columns: 'id integer primary key, done boolean, at timestamp, data json, big blob',
    item: sqlite.sqliteTable('item', {
      ...{ id: sqlite.integer().primaryKey(), done: sqlite.integer({ mode: 'boolean' }) },
      ...{ at: sqlite.integer({ mode: 'timestamp_ms' }), data: sqlite.text({ mode: 'json' }) },
      big: sqlite.blob({ mode: 'bigint' }),
    }),
  },
};

describeEachDatabase((newUrl, vendor) => {
  const { drizzle, note, item, columns } = ON[vendor];
  const notesOn = (orm) => ({
    write: async (word) => orm.insert(note).values({ word }),
    read: async () => (await orm.select().from(note).orderBy(asc(note.word))).map(({ word }) => word),
    transaction: (work, isolationLevel) => orm.transaction((tx) => work(notesOn(tx)), { isolationLevel }),
  });
  ormContract(newUrl, vendor, (db) => notesOn(joinDrizzle(db, (client) => drizzle(client))));

  async function items() {
    const db = await open({ url: await newUrl(), timeZone: 'Asia/Tokyo' });
    await rowsOf(db, `create table item (${columns})`);
    return joinDrizzle(db, (client) => drizzle(client, { schema: { item } }));
  }

  test('converts the values itself', async () => {
    const orm = await items();
    const row = { done: true, at: new Date('2027-03-01T10:00:00.123Z'), data: { a: ['1'] }, big: 2n ** 60n };
    expect(await orm.insert(item).values(row).returning()).toEqual([{ id: 1, ...row }]);
    expect(await orm.query.item.findFirst()).toEqual({ id: 1, ...row });
    expect(await orm.query.item.findFirst({ where: eq(item.id, 2) })).toBeUndefined();
    expect(await orm.update(item).set({ done: false })).toMatchObject(
      vendor === 'sqlite' ? { changes: 1 } : { rowCount: 1 },
    );
  });

  test('a tx that has outlived its callback writes nothing', async () => {
    const orm = await items();
    let escaped;
    await orm.transaction(async (tx) => void (escaped = tx));
    await expect(escaped.insert(item).values({ done: true })).rejects.toMatchObject({ code: 'TRANSACTION_ENDED' });
    expect(await orm.$count(item)).toBe(0);
  });

  test('tx.rollback() undoes the transaction', async () => {
    const orm = await items();
    const work = async (tx) => {
      await tx.insert(item).values({ done: true });
      expect(await tx.query.item.findMany()).toHaveLength(1);
      tx.rollback();
    };
    await expect(orm.transaction(work)).rejects.toThrow(TransactionRollbackError);
    expect(await orm.$count(item)).toBe(0);
  });
});

test('refuses the driver of another database, and an instance with a client of its own', async () => {
  const db = await open({});
  for (const create of [(client) => onPostgres({ client }), () => onSqlite(async () => ({ rows: [] }))])
    expect(() => joinDrizzle(db, create)).toThrow(/DRIZZLE_DRIVER_MISMATCH|drizzle-orm\/sqlite-proxy/);
});

describeMariaDb('on MariaDB', () => {
  test('is refused by name', async () => {
    const db = await open({ url: await mariaDbUrl() });
    expect(() => joinDrizzle(db, () => ({}))).toThrow(/cannot join the transactions of mysql/);
  });
});
