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
  'mysql://ann:hunter2@db/shop',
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
