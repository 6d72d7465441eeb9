import path from 'node:path';
import { inspect } from 'node:util';
import { locateDatabase } from './database-url';

test.each([
  ['sqlite::memory:', undefined],
  ['sqlite:a b.db', '/app/a b.db'],
  ['sqlite://data/a.db', '/app/data/a.db'],
  ['sqlite:///var/a.db', '/var/a.db'],
  ['jdbc:sqlite:file:/var/a.db', '/var/a.db'],
])('%s is the file %s', (url, file) => {
  expect(locateDatabase({ url }, '/app')).toEqual({ vendor: 'sqlite', file: file && path.resolve(file) });
});

test('a slash before a drive is dropped', () => {
  const locate = (url) => locateDatabase({ url }, '/app');
  expect(locate('sqlite:///C:/data/a.db')).toEqual(locate('sqlite:C:/data/a.db'));
});

test('the description of a server has no credentials', () => {
  const location = locateDatabase({ url: 'jdbc:postgresql://ann:hunter2@db:5433/shop?password=hunter2' }, '.');
  expect(location).toHaveProperty('description', 'postgres://db:5433/shop');
});

test.each([
  '',
  'sqlite:',
  'sqlite:a.db?mode=ro',
  'oracle://ann:hunter2@db/shop',
  'mysql://ann:12/hunter2@db/shop',
  'jdbc:h2:file:./shop;PASSWORD=hunter2',
  'jdbc:h2:tcp://ann:hunter2@db/shop',
  'postgres://ann:hunter2/x@db/shop',
  'postgres://ann:12/hunter2@db/shop',
  'postgres://ann:12#hunter2@db/shop',
])('"%s" is refused without being quoted', (url) => {
  let error;
  try {
    locateDatabase({ url }, '.');
  } catch (thrown) {
    error = thrown;
  }
  expect(error.code).toBe('DATABASE_URL_INVALID');
  expect(inspect(error)).not.toContain('hunter2');
});

test.each([
  ['jdbc:h2:mem:petclinic;DB_CLOSE_DELAY=-1', 'sqlite::memory:'],
  ['jdbc:h2:file:./target/db/shop;MODE=MySQL', 'sqlite:target/db/shop.db'],
  ['jdbc:h2:~/test', 'sqlite:test.db'],
  ['jdbc:h2:tcp://db/~/test', 'sqlite:data/app.db'],
])('the report for %s gives the line for SQLite', (url, instead) => {
  expect(() => locateDatabase({ url }, '.')).toThrow(`spring.datasource.url=${instead}`);
});
