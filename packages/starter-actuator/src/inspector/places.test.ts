import { scratchFolder } from '#testing/scratch';
import { Places } from './places';

test("names the application's files from its root, and a library's by its package", () => {
  const folder = scratchFolder({
    'shop/package.json': '{ "name": "shop" }',
    'shop/node_modules/mail/package.json': '{ "name": "mail" }',
    'linked/package.json': '{ "name": "@shop/linked" }',
    'linked/dist/package.json': '{ "type": "module" }',
  });
  const places = new Places(`${folder}/shop`);
  const files = ['shop/src/till.js', 'shop/node_modules/mail/index.js', 'linked/dist/index.js'];
  expect(files.map((file) => places.describe({ file: `${folder}/${file}`, line: 3 }))).toEqual([
    'src/till.js:3',
    'mail',
    '@shop/linked',
  ]);
});
