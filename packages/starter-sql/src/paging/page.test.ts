import { describeEveryDatabase } from '#testing/databases';
import { open, rowsOf } from '../database/notes.fixture';
import { CamelCasePlugin, Pageable } from '../index';

const schema = Pageable.schema({
  sortable: { title: 'book.title', year: 'firstYear' },
  sort: 'year,desc',
  size: 2,
  maxSize: 3,
});
const read = (query) => schema['~standard'].validate(query);

test.each([
  [{}, { page: 0, size: 2, sort: [{ column: 'firstYear', direction: 'desc' }] }],
  [
    { page: '2', size: 3, sort: 'title' },
    { page: 2, size: 3, offset: 6, sort: [{ column: 'book.title', direction: 'asc' }] },
  ],
  [
    { sort: ['year,title,DESC', 'year'] },
    {
      sort: [
        { column: 'firstYear', direction: 'desc' },
        { column: 'book.title', direction: 'desc' },
      ],
    },
  ],
])('the query %j is read', (query, value) => expect(read(query)).toMatchObject({ value }));

test.each([
  [{ page: '-1' }, 'page'],
  [{ page: ['1', '2'] }, 'page'],
  [{ size: '4' }, 'size'],
  [{ size: '1e0' }, 'size'],
  [{ sort: 'passwordHash' }, 'sort'],
  [{ sort: 'constructor' }, 'sort'],
  [{ sort: 'title,sideways' }, 'sort'],
  [{ sort: 'desc' }, 'sort'],
])('the query %j is refused for its %s', (query, field) =>
  expect(read(query)).toMatchObject({ issues: [{ path: [field] }] }),
);

describeEveryDatabase((newUrl) => {
  let db, books;
  beforeEach(async () => {
    db = await open({ url: await newUrl(), plugins: [new CamelCasePlugin()] });
    await rowsOf(db, 'create table book (id integer, title text, first_year integer)');
    await rowsOf(
      db,
      "insert into book values (1, 'e', 1818), (2, 'd', null), (3, 'c', 1895), (4, 'b', 1818), (5, 'a', 1900), (6, 'hidden', 1)",
    );
    books = db.selectFrom('book').select('id').where('title', '<>', 'hidden').orderBy('id', 'desc');
  });
  const page = async (query) => (await db.page(books, read(query).value)).map(({ id }) => id);

  test("pages follow the request's order with null as the largest, and then the query's own", async () => {
    const pages = await Promise.all([0, 1, 2, 3].map((number) => page({ page: number })));
    expect(pages.map(({ content }) => content)).toEqual([[2, 5], [3, 4], [1], []]);
    expect(pages.map(({ totalElements, last }) => [totalElements, last])).toEqual([
      [5, false],
      [5, false],
      [5, true],
      [5, true],
    ]);
    expect(JSON.parse(JSON.stringify(await page({ sort: 'year', size: 3 })))).toEqual({
      content: [4, 1, 3],
      number: 0,
      size: 3,
      totalElements: 5,
      totalPages: 2,
      first: true,
      last: false,
    });
  });

  test('a page may be sorted by a count, and of a join whose columns share names', async () => {
    const counts = db.selectFrom('book').select((eb) => ['firstYear', eb.fn.countAll().as('bookCount')]);
    const most = await db.page(counts.groupBy('firstYear'), Pageable.of(0, 1, 'bookCount,desc'));
    expect(most.content).toEqual([{ firstYear: 1818, bookCount: 2 }]);
    const pairs = db.selectFrom('book').innerJoin('book as other', 'other.firstYear', 'book.firstYear').selectAll();
    expect((await db.page(pairs, Pageable.of(0, 2, 'book.id'))).totalElements).toBe(7);
  });

  test('groups are counted as rows, and a query with a limit of its own is refused', async () => {
    const years = db.selectFrom('book').select('firstYear').groupBy('firstYear');
    expect(await db.page(years, Pageable.of(0, 1, 'firstYear'))).toMatchObject({
      content: [{ firstYear: 1 }],
      totalElements: 5,
    });
    await expect(db.page(years.limit(1), Pageable.of(0, 1))).rejects.toThrow('PAGE_INVALID');
  });
});
