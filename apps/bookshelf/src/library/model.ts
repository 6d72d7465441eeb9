import { z } from 'zod';

// No database stores a NUL in text.
const line = (longest: number): z.ZodString =>
  z
    .string()
    .trim()
    .min(1)
    .max(longest)
    .refine((text) => !text.includes('\0'), 'Must not hold a NUL character');

export const NewBook = z.object({
  title: line(200),
  author: line(200),
  copies: z.int().min(1).max(1000).default(1),
});
export type NewBook = z.infer<typeof NewBook>;

export const Book = NewBook.extend({ id: z.int(), available: z.int() });
export type Book = z.infer<typeof Book>;

export const NewLoan = z.object({ bookId: z.int(), member: line(100) });
export type NewLoan = z.infer<typeof NewLoan>;

export const Loan = NewLoan.extend({ id: z.int(), dueOn: z.iso.date(), returnedOn: z.iso.date().nullable() });
export type Loan = z.infer<typeof Loan>;

export const dayOf = (time: number): string => new Date(time).toISOString().slice(0, 10);

/** There is no such book or loan. */
export class NotFoundError extends Error {}

/** The library's rules forbid it. */
export class RefusedError extends Error {}
