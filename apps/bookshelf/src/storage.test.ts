import fs from 'node:fs';
import path from 'node:path';
import { describeEachDatabase } from '#testing/postgres';
import { scratchFolder } from '#testing/scratch';
import { startReplica, stopReplicas } from './replica.fixture';

describeEachDatabase((newUrl) => {
  let app;
  beforeAll(async () => (app = await startReplica(await newUrl())));
  afterAll(stopReplicas);

  const addBook = async (title, copies) => (await app.post('/books', { title, author: 'Anon', copies })).body;
  const borrow = (book, member) => app.post('/loans', { bookId: book.id, member });
  const available = async (book) => (await app.get(`/books/${book.id}`)).body.available;

  test('a search ignores case, and takes wildcards and quotes as text', async () => {
    await addBook("100% O'Brien", 1);
    const titles = async (q) => (await app.get(`/books?q=${encodeURIComponent(q)}`)).body.map(({ title }) => title);
    expect(await titles('AUSTEN')).toEqual(['Persuasion']);
    expect([await titles('%'), await titles("o'b"), await titles('_')]).toEqual([
      ["100% O'Brien"],
      ["100% O'Brien"],
      [],
    ]);
  });

  test('a copy goes out and comes back, once', async () => {
    const book = await addBook('Emma', 1);
    const { body: loan } = await borrow(book, 'Ada');
    expect(loan).toMatchObject({
      bookId: book.id,
      dueOn: expect.stringMatching(/^\d{4}-\d\d-\d\d$/),
      returnedOn: null,
    });
    expect([(await app.get('/loans?member=Ada')).body, await available(book)]).toEqual([[loan], 0]);
    expect((await borrow(book, 'Ben')).status).toBe(409);
    const returns = await Promise.all([1, 2].map(() => app.post(`/loans/${loan.id}/return`)));
    expect([returns.map(({ status }) => status).sort(), await available(book)]).toEqual([[200, 409], 1]);
  });

  test("loans at the same moment keep within a member's limit", async () => {
    const book = await addBook('Many', 10);
    const answers = await Promise.all(Array.from({ length: 8 }, () => borrow(book, 'Cy')));
    expect([answers.filter(({ status }) => status === 201).length, await available(book)]).toEqual([3, 7]);
  });

  test('what no column could hold is not a server error', async () => {
    for (const id of ['1.5', '99999999999']) expect([400, 404]).toContain((await app.get(`/books/${id}`)).status);
    expect((await app.post('/books', { title: 'a\0', author: 'b' })).status).toBe(400);
    expect([(await app.get('/books?q=%00')).body, (await app.get('/loans?member=%00')).body]).toEqual([[], []]);
  });
});

test('with no settings, the data is kept in a file, even through kill -9', async () => {
  const cwd = scratchFolder();
  const first = await startReplica(undefined, { cwd });
  const { body: loan } = await first.post('/loans', { bookId: 1, member: 'Ada' });
  await first.stop('SIGKILL');
  expect(fs.existsSync(path.join(cwd, 'data/bookshelf.db'))).toBe(true);
  expect((await (await startReplica(undefined, { cwd })).get('/loans')).body).toEqual([loan]);
  await stopReplicas();
});
