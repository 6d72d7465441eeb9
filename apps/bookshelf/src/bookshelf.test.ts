import { ManualQueues } from '@vernal/starter-queue';
import { Database } from '@vernal/starter-sql';
import { springBootTest } from '@vernal/test';
import { BookshelfApplication } from './main';

const properties = { 'spring.datasource.url': 'sqlite::memory:', 'library.max-loans': 2 };

let app;
beforeEach(async () => (app = await springBootTest(BookshelfApplication, { properties, imports: [ManualQueues] })));
afterEach(() => app.close());

const borrow = (bookId, member) => app.fetch('/loans', { json: { bookId, member } });
const addBook = (copies) => app.json('/books', { json: { title: 'Emma', author: 'Jane Austen', copies } });

test('a new book can be found at its location, and by searching', async () => {
  const response = await app.fetch('/books', { json: { title: ' Middlemarch ', author: 'George Eliot' } });
  const book = await response.json();
  expect([response.status, book]).toMatchObject([201, { title: 'Middlemarch', copies: 1, available: 1 }]);
  expect(await app.json(response.headers.get('location'))).toEqual(book);
  expect(await app.json('/books?q=eliot')).toEqual([book]);
});

test('a copy is out until it is brought back, once', async () => {
  const { id } = await addBook(1);
  const loan = await (await borrow(id, 'Ada')).json();
  expect(await app.json('/loans?member=Ada')).toEqual([loan]);
  expect(await (await borrow(id, 'Lin')).json()).toMatchObject({ status: 409, detail: 'Every copy of Emma is out.' });

  const bringBack = async () => (await app.fetch(`/loans/${loan.id}/return`, { method: 'POST' })).status;
  expect([await bringBack(), await bringBack()]).toEqual([200, 409]);
  expect(await app.json(`/books/${id}`)).toMatchObject({ available: 1 });
});

test('a member has only so many books at a time', async () => {
  const { id } = await addBook(5);
  const statuses = [];
  for (let turn = 0; turn < 3; turn++) statuses.push((await borrow(id, 'Ada')).status);
  expect(statuses).toEqual([201, 201, 409]);
});

test('a loan gets a receipt, and a refusal none', async () => {
  const { id } = await addBook(1);
  const loan = await (await borrow(id, 'Ada')).json();
  await borrow(id, 'Lin');
  const queues = app.getBean(ManualQueues);
  expect(await queues.pending('receipts')).toEqual([loan]);
  expect(await queues.drain()).toEqual([]);
  expect(app.log.events.at(-1).fields).toMatchObject({ member: 'Ada', book: 'Emma, by Jane Austen' });
});

test('a citation is read once, and a missing book is looked for again', async () => {
  const cite = () => app.fetch('/books/4/citation');
  expect((await cite()).status).toBe(404);
  await addBook(1);
  expect(await (await cite()).text()).toBe('Emma, by Jane Austen');
  await app.getBean(Database).updateTable('book').set({ title: 'Changed' }).execute();
  expect(await (await cite()).text()).toBe('Emma, by Jane Austen');
});

test('mistakes are answered with problem details', async () => {
  const { errors } = await (await app.fetch('/books', { json: { title: '', copies: 0 } })).json();
  expect(errors.map(({ field }) => field)).toEqual(['title', 'author', 'copies']);
  expect(await (await borrow(99, 'Ada')).json()).toMatchObject({ status: 404, detail: 'There is no book 99.' });
});

test('every address that the home page offers to read is there', async () => {
  const lines = (await (await app.fetch('/')).text()).split('\n').filter((line) => !/ -[dX] /.test(line));
  const paths = lines.flatMap((line) => /http:\/\/[^/]+(\/[^' ]*)/.exec(line)?.[1] ?? []);
  expect(paths).toContain('/actuator/inspector');
  for (const path of paths) expect([path, (await app.fetch(path)).status]).toEqual([path, 200]);
});

test('requests are counted by their pattern', async () => {
  await app.json('/books/1');
  expect(await (await app.fetch('/actuator/prometheus')).text()).toContain('uri="/books/{id}"');
});
