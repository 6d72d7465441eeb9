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
  await rowsOf(db, 'create table if not exists note (word varchar(40) primary key)');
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

/** The values of a query's first column. */
export const columnOf = async (db, text: string) => (await rowsOf(await db, text)).map((row) => Object.values(row)[0]);

/** A logger whose `lines` are like `warn: message`. */
export function recorder() {
  const lines: string[] = [];
  const at = (level) => (message) => void lines.push(`${level}: ${message}`);
  return {
    lines,
    debug: ignore,
    info: at('info'),
    warn: at('warn'),
    warnings: () => lines.filter((line) => line.startsWith('warn')),
  };
}

export async function until(holds: () => unknown) {
  while (!(await holds())) await new Promise((resolve) => setTimeout(resolve, 10));
}
