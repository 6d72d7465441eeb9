import { Repository } from '@vernal/boot';
import type { Book, Loan, NewBook, NewLoan } from './model';

/** All of the library's storage. */
@Repository()
export class LibraryRepository {
  readonly #books: Book[] = [
    { id: 1, title: 'Persuasion', author: 'Jane Austen', copies: 2, available: 2 },
    { id: 2, title: 'Frankenstein', author: 'Mary Shelley', copies: 1, available: 1 },
    { id: 3, title: 'The Time Machine', author: 'H. G. Wells', copies: 3, available: 3 },
  ];
  readonly #loans: Loan[] = [];

  findBooks(text: string): Promise<Book[]> {
    const matches = (field: string): boolean => field.toLowerCase().includes(text.toLowerCase());
    return Promise.resolve(this.#books.filter(({ title, author }) => matches(title) || matches(author)));
  }

  findBook(id: number): Promise<Book | undefined> {
    return Promise.resolve(this.#books[id - 1]);
  }

  addBook(details: NewBook): Promise<Book> {
    const book = { id: this.#books.length + 1, ...details, available: details.copies };
    this.#books.push(book);
    return Promise.resolve(book);
  }

  /** Takes a copy off the shelf. False when there is none. */
  takeCopy(bookId: number): Promise<boolean> {
    const book = this.#books[bookId - 1];
    if (!book?.available) return Promise.resolve(false);
    book.available--;
    return Promise.resolve(true);
  }

  putCopyBack(bookId: number): Promise<void> {
    this.#books[bookId - 1]!.available++;
    return Promise.resolve();
  }

  findOpenLoans(member?: string): Promise<Loan[]> {
    return Promise.resolve(this.#loans.filter((loan) => !loan.returnedOn && (!member || loan.member === member)));
  }

  findLoan(id: number): Promise<Loan | undefined> {
    return Promise.resolve(this.#loans[id - 1]);
  }

  addLoan(details: NewLoan, dueOn: string): Promise<Loan> {
    const loan = { id: this.#loans.length + 1, ...details, dueOn, returnedOn: null };
    this.#loans.push(loan);
    return Promise.resolve(loan);
  }

  /** False when the loan was closed already. */
  closeLoan(id: number, returnedOn: string): Promise<boolean> {
    const loan = this.#loans[id - 1];
    if (!loan || loan.returnedOn) return Promise.resolve(false);
    loan.returnedOn = returnedOn;
    return Promise.resolve(true);
  }
}
