import type { OwnTable, Tables } from './own-table';

export const HISTORY: OwnTable = {
  name: 'vernal_schema_history',
  format: 1,
  columns: (key) =>
    `version ${key} primary key, installed_rank integer not null, description text not null, script text not null, ` +
    'checksum text not null, installed_on text not null',
};

/** All that is not an applied version. It is a table apart, so that a release which knows none of it can run beside. */
export const NOTES: OwnTable = {
  name: 'vernal_schema_note',
  format: 1,
  columns: (key) =>
    `kind ${key} not null, name ${key} not null, value text not null, noted_on text not null, primary key (kind, name)`,
};

/** docs/migrations.md says what each one's name and value are. */
export type NoteKind = 'baseline' | 'repeatable' | 'unfinished' | 'dismissed' | 'home' | 'empty';

export interface Note {
  readonly kind: NoteKind;
  readonly name: string;
  readonly value: string;
  readonly noted_on: string;
}

export interface HistoryRow {
  readonly version: string;
  readonly description: string;
  readonly script: string;
  readonly checksum: string;
}

/** The record of migrations in one schema. Every call belongs under the lock, and `read` comes first. */
export class History {
  #lastRank = 0;
  readonly #rows: string;
  readonly #notes: string;

  constructor(readonly tables: Tables) {
    this.#rows = tables.name(HISTORY.name);
    this.#notes = tables.name(NOTES.name);
  }

  async read(): Promise<{ rows: HistoryRow[]; notes: Note[] }> {
    await this.tables.prepare(HISTORY);
    const rows = await this.tables.send<HistoryRow & { installed_rank: number }>(`select * from ${this.#rows}`);
    this.#lastRank = rows.reduce((last, row) => Math.max(last, row.installed_rank), 0);
    if (!(await this.tables.has(NOTES.name))) return { rows, notes: [] };
    await this.tables.prepare(NOTES);
    return { rows, notes: await this.tables.send<Note>(`select * from ${this.#notes}`) };
  }

  async noted(kind: NoteKind, name: string): Promise<string | undefined> {
    if (!(await this.tables.has(NOTES.name))) return undefined;
    const [note] = await this.tables.send<Note>(
      `select value from ${this.#notes} where kind = $1 and name = $2`,
      kind,
      name,
    );
    return note?.value;
  }

  async checksumOf(version: string): Promise<string | undefined> {
    const [row] = await this.tables.send<HistoryRow>(`select checksum from ${this.#rows} where version = $1`, version);
    return row?.checksum;
  }

  /** A version that is there already keeps its rank and its time. */
  async record({ version, description, script, checksum }: HistoryRow): Promise<void> {
    const row = [version, ++this.#lastRank, description, script, checksum, new Date().toISOString()];
    await this.tables.put(HISTORY.name, 'version', ['description', 'script', 'checksum'], ...row);
  }

  async note(kind: NoteKind, name: string, value: string): Promise<void> {
    await this.tables.prepare(NOTES);
    await this.tables.put(NOTES.name, 'kind, name', ['value', 'noted_on'], kind, name, value, new Date().toISOString());
  }

  async erase(kind: NoteKind, name: string): Promise<void> {
    await this.tables.send(`delete from ${this.#notes} where kind = $1 and name = $2`, kind, name);
  }
}
