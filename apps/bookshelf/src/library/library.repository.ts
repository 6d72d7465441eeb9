import { Repository } from '@vernal/boot';
import { Database, sql } from '@vernal/starter-sql';
import type { Book, Loan, NewBook, NewLoan } from './model';
import type { Schema } from './schema';

/** All of the library's storage. Its queries join the caller's transaction by themselves. */
@Repository()
export class LibraryRepository {
  constructor(private readonly db: Database<Schema>) {}

  async findBooks(text: string): Promise<Book[]> {
    if (text.includes('\0')) return [];
    const pattern = `%${text.replace(/[!%_]/g, '!$&')}%`;
    const matches = (column: string) => sql<boolean>`lower(${sql.ref(column)}) like lower(${pattern}) escape '!'`;
    return this.db
      .selectFrom('book')
      .selectAll()
      .where((query) => query.or([matches('title'), matches('author')]))
      .orderBy('id')
      .execute();
  }

  async findBook(id: number): Promise<Book | undefined> {
    if (!Number.isSafeInteger(id)) return undefined;
    return this.db.selectFrom('book').selectAll().where('id', '=', id).executeTakeFirst();
  }

  addBook(details: NewBook): Promise<Book> {
    const book = { ...details, available: details.copies };
    return this.db.insertInto('book').values(book).returningAll().executeTakeFirstOrThrow();
  }

  /** Takes a copy off the shelf. False when there is none. It is one statement, so two replicas cannot both win. */
  async takeCopy(bookId: number): Promise<boolean> {
    const { numUpdatedRows } = await this.db
      .updateTable('book')
      .set({ available: sql`available - 1` })
      .where('id', '=', bookId)
      .where('available', '>', 0)
      .executeTakeFirst();
    return numUpdatedRows > 0;
  }

  async putCopyBack(bookId: number): Promise<void> {
    await this.db
      .updateTable('book')
      .set({ available: sql`available + 1` })
      .where('id', '=', bookId)
      .execute();
  }

  /** Enrols a member if need be, and makes their other loans wait until this transaction ends. */
  async lockMember(name: string): Promise<void> {
    await this.db
      .insertInto('member')
      .values({ name })
      .onConflict((conflict) => conflict.column('name').doUpdateSet({ name }))
      .execute();
  }

  async findOpenLoans(member?: string): Promise<Loan[]> {
    if (member?.includes('\0')) return [];
    const open = this.db.selectFrom('loan').selectAll().where('returnedOn', 'is', null).orderBy('id');
    return (member ? open.where('member', '=', member) : open).execute();
  }

  async findLoan(id: number): Promise<Loan | undefined> {
    if (!Number.isSafeInteger(id)) return undefined;
    return this.db.selectFrom('loan').selectAll().where('id', '=', id).executeTakeFirst();
  }

  addLoan(details: NewLoan, dueOn: string): Promise<Loan> {
    return this.db
      .insertInto('loan')
      .values({ ...details, dueOn })
      .returningAll()
      .executeTakeFirstOrThrow();
  }

  /** False when the loan was closed already. */
  async closeLoan(id: number, returnedOn: string): Promise<boolean> {
    const { numUpdatedRows } = await this.db
      .updateTable('loan')
      .set({ returnedOn })
      .where('id', '=', id)
      .where('returnedOn', 'is', null)
      .executeTakeFirst();
    return numUpdatedRows > 0;
  }
}
