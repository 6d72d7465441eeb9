import { Database, sql, TransactionTemplate, type DatabaseOptions } from '../index';

const opened: Database<unknown>[] = [];
afterEach(() => Promise.all(opened.splice(0).map((db) => db.destroy())));

/** It is closed after the test. */
export async function open(options: DatabaseOptions) {
  const db = await Database.open<Record<string, Record<string, unknown>>>(options);
  opened.push(db);
  return db;
}

export const rowsOf = async (db, text: string) => (await sql.raw(text).execute(db)).rows;

/** A table of unique words on a database. */
export async function notesOn(db) {
  await rowsOf(db, 'create table if not exists note (word text primary key)');
  const template = new TransactionTemplate(db.transactionManager);
  return {
    db,
    inTransaction: template.execute.bind(template),
    write: (word: string, via = db) => via.insertInto('note').values({ word }).execute(),
    read: async () => (await rowsOf(db, 'select word from note order by word')).map(({ word }) => word),
  };
}

export const fail = () => Promise.reject(new Error('on purpose'));
export const ignore = () => {};
