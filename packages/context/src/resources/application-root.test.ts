import path from 'node:path';
import { scratchFolder } from '#testing/scratch';
import { findClasspath } from './application-root';

test.each([
  ['apps/shop/src/main.ts', ['apps/shop/resources/application.yml'], 'apps/shop/resources'],
  ['apps/shop/dist/main.js', ['apps/shop/src/main/resources/application-prod.yaml'], 'apps/shop/src/main/resources'],
  [
    'dist/apps/shop/src/main.js',
    ['apps/shop/resources/application.yml', 'dist/apps/shop/resources/application.yml'],
    'apps/shop/resources',
  ],
  ['dist/apps/shop/main.js', ['dist/apps/shop/resources/application.properties'], 'dist/apps/shop/resources'],
  ['dist/shop/main.js', ['src/shop/resources/application.yml'], 'src/shop/resources'],
  ['dist/apps/shop/main.js', ['apps/admin/resources/application.yml'], 'resources'],
  ['dist/main.js', ['dist/resources/application.yml'], 'resources'],
  ['src/app/main.ts', ['src/app/resources/books.ts'], 'resources'],
])('the classpath of %s beside %j is %s', (entry, files, expected) => {
  const root = scratchFolder(Object.fromEntries(['resources/application.yml', ...files].map((file) => [file, ''])));
  expect(findClasspath(root, path.join(root, entry))).toBe(path.join(root, expected));
});
