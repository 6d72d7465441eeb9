import { z } from 'zod';

export const NewBook = z.object({
  title: z.string().trim().min(1).max(200),
  author: z.string().trim().min(1).max(200),
  copies: z.int().min(1).max(1000).default(1),
});
export type NewBook = z.infer<typeof NewBook>;

export const Book = NewBook.extend({ id: z.int(), available: z.int() });
export type Book = z.infer<typeof Book>;

export const NewLoan = z.object({ bookId: z.int(), member: z.string().trim().min(1).max(100) });
export type NewLoan = z.infer<typeof NewLoan>;

export const Loan = NewLoan.extend({ id: z.int(), dueOn: z.iso.date(), returnedOn: z.iso.date().nullable() });
export type Loan = z.infer<typeof Loan>;

/** There is no such book or loan. */
export class NotFoundError extends Error {}

/** The library's rules forbid it. */
export class RefusedError extends Error {}
