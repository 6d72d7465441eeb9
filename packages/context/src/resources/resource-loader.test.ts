import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { scratchFolder } from '#testing/scratch';
import { pathAfterFilePrefix, ResourceLoader } from './resource-loader';

const folder = scratchFolder({
  'resources/both.txt': 'packed',
  'resources/sql (old)/2.sql': '',
  'resources/sql (old)/deep/1.sql': '',
  'both.txt': 'local',
  'only here.txt': 'local only',
});
const loader = new ResourceLoader({ workingDirectory: folder });

test.each([
  ['classpath:both.txt', 'packed'],
  ['classpath:/both.txt', 'packed'],
  ['file:both.txt', 'local'],
  ['both.txt', 'packed'],
  ['only here.txt', 'local only'],
])('%s is found', (location, text) => {
  expect(loader.getResource(location).readText()).toBe(text);
});

test('absolute paths and file URLs are found', () => {
  const file = path.join(folder, 'only here.txt');
  const locations = [file, `file:${file}`, pathToFileURL(file).href];
  expect(locations.map((location) => loader.getResource(location).path)).toEqual([file, file, file]);
});

test('another prefix is refused', () => {
  expect(() => loader.getResource('s3://bucket/a')).toThrow('LOCATION_UNSUPPORTED');
});

test('a pattern gives the existing files in order', () => {
  const found = (pattern: string) =>
    loader.getResources(pattern).map((file) => path.relative(loader.classpath, file.path));
  expect(found('classpath*:sql (old)/**/*.sql')).toEqual(['sql (old)/2.sql', 'sql (old)/deep/1.sql']);
  expect(found('classpath:both.txt')).toEqual(['both.txt']);
  expect([...found('classpath:absent.txt'), ...found('absent/*')]).toEqual([]);
});

test("an application's classpath is under the nearest package that has a name", () => {
  const root = scratchFolder({
    'package.json': '{"name":"workspace"}',
    'resources/a': '',
    'app/package.json': '\uFEFF{"name":"app"}',
    'app/dist/package.json': '{"type":"commonjs"}',
    'app/src/resources/a': '',
    'app/src/main/resources/a': '',
  });
  const { classpath } = ResourceLoader.forApplication(path.join(root, 'app/dist/main.js'));
  expect(classpath).toBe(path.join(root, 'app/src/resources'));
});

test.each([
  ['///C:/my%20keys/a.pem', 'C:\\my keys\\a.pem'],
  ['/C:/keys/a.pem', 'C:\\keys\\a.pem'],
  ['C:\\keys\\a.pem', 'C:\\keys\\a.pem'],
  ['///keys/100%.pem', 'D:\\keys\\100%.pem'],
  ['//server/share/a.pem', '\\\\server\\share\\a.pem'],
])('on Windows, file:%s is %s', (text, file) => {
  expect(path.win32.resolve('D:\\shop', pathAfterFilePrefix(text))).toBe(file);
});

test('a pattern in a file: URL may hold a question mark', () => {
  expect(loader.getResources(`${pathToFileURL(folder).href}/bot?.txt`)).toHaveLength(1);
});
