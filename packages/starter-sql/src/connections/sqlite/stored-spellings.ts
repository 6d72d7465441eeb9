import type Libsql from 'libsql';
import { quoteName } from '../../statements/tokens';
import { SPELLINGS, type Spelling } from './time-expressions';

/** A column of a plain table in the main file. */
export interface StoredColumn {
  readonly table: string;
  readonly name: string;
}

const KNOWN = 'vernal_spelling';
/** Where other processes keep writing, looking anew takes at most this share of the time. */
const SHARE_OF_TIME = 1 / 20;

/**
 * Knows which columns hold their times in one spelling, so that queries on them keep their indexes. A column is read
 * once. Then temporary triggers, which never reach the file, erase the finding when another spelling is written. The
 * findings are in a temporary table, and so are rolled back with the data.
 */
export class StoredSpellings {
  readonly #find: Libsql.Statement<unknown[]>;
  readonly #dataVersion: Libsql.Statement<unknown[]>;
  readonly #restUntil = new Map<string, number>();

  /** Call it outside a transaction. */
  constructor(private readonly database: Libsql.Database) {
    this.#writing(`create temp table if not exists ${KNOWN} (name primary key, spelling, version) without rowid`);
    this.#find = database.prepare(`select spelling, version from temp.${KNOWN} where name = ?`).raw(true);
    this.#dataVersion = database.prepare('pragma data_version').raw(true);
  }

  of(column: StoredColumn): Spelling {
    const key = Buffer.from(`${column.table}\n${column.name}`).toString('hex');
    const [[version]] = this.#dataVersion.all([]) as [[number]];
    const [known] = this.#find.all([key]) as [Spelling, number][];
    if (known && (known[0] === 'mixed' || known[1] === version)) return known[0];
    const began = performance.now();
    if (known && began < (this.#restUntil.get(key) ?? 0)) return 'mixed';

    const spelling = this.#read(column);
    this.#restUntil.set(key, began + (performance.now() - began) / SHARE_OF_TIME);
    const watch = (event: string): string => {
      const trigger = `${KNOWN}_${event}_${key}`;
      if (spelling === 'mixed') return `drop trigger if exists temp.${trigger};`;
      return `drop trigger if exists temp.${trigger};
        create temp trigger ${trigger} after ${event} on main.${quoteName(column.table)}
        when not ${SPELLINGS[spelling](`new.${quoteName(column.name)}`)} begin delete from ${KNOWN} where name = '${key}'; end;`;
    };
    const triggers = known?.[0] === spelling ? '' : watch('insert') + watch('update');
    this.#writing(`${triggers} replace into temp.${KNOWN} values ('${key}', '${spelling}', ${version})`);
    return spelling;
  }

  /** Before tables are altered, which a trigger on them could hinder. */
  forget(): void {
    if (this.#restUntil.size === 0) return;
    const listed = `select name from sqlite_temp_schema where type = 'trigger' and name glob '${KNOWN}_*'`;
    const triggers = this.database.prepare(listed).all([]) as { name: string }[];
    this.#writing(
      `${triggers.map(({ name }) => `drop trigger if exists temp.${name};`).join('')} delete from temp.${KNOWN}`,
    );
  }

  #read({ table, name }: StoredColumn): Spelling {
    const isUniform = ([, test]: [string, (sql: string) => string]): boolean =>
      this.database.prepare(`select 1 from main.${quoteName(table)} where not ${test(quoteName(name))} limit 1`).all([])
        .length === 0;
    return (Object.entries(SPELLINGS).find(isUniform)?.[0] ?? 'mixed') as Spelling;
  }

  /** A read-only transaction forbids even temporary changes. */
  #writing(sql: string): void {
    const [[isReadOnly]] = this.database.prepare('pragma query_only').raw(true).all([]) as [[number]];
    try {
      this.database.exec(isReadOnly ? `pragma query_only = off; ${sql}` : sql);
    } finally {
      if (isReadOnly) this.database.exec('pragma query_only = on');
    }
  }
}
