import os from 'node:os';
import { Environment, MapPropertySource } from '@vernal/context';

const environmentOf = (properties = {}) => new Environment([new MapPropertySource('test', properties)]);

test.each([
  ['${user.home}', os.homedir()],
  ['${user.home:/none}', os.homedir()],
  ['${user.dir}', process.cwd()],
  ['${java.io.tmpdir}', os.tmpdir()],
  ['${line.separator}', os.EOL],
  ['${os.version}', os.release()],
  ['${user.name}', os.userInfo().username],
  ['${user.name:guest}', 'guest'],
  ['${PID}', String(process.pid)],
])('%s has a value', (text, expected) => {
  expect(environmentOf({ text }).getProperty('text')).toBe(expected);
});

test('any source outranks them, and a name that an application may use is no property', () => {
  const environment = environmentOf({ 'user.home': '/own' });
  expect(['user.home', 'user.dir', 'user.name'].map((name) => environment.getProperty(name))).toEqual([
    '/own',
    process.cwd(),
    undefined,
  ]);
});

test('a placeholder that names a list says so', () => {
  expect(() => environmentOf({ tags: ['a'] }).resolveRequiredPlaceholders('${tags}')).toThrow('tags is a list');
});
