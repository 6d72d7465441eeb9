import { Binder, Property } from '@vernal/boot';
import { configure } from './configure.fixture';

class Database {
  password = '';
  url = '';
  port = 1;
  pin = 1;
  @Property({ secret: true }) door = '';
}

/** All that loading and binding say. */
async function reportOf(files, env = {}) {
  try {
    const { environment, warnings } = await configure({ files, env });
    Binder.get(environment).bind('db', Database);
    return warnings.join('\n');
  } catch (error) {
    return error.message;
  }
}

const inYaml = (line: string, env?) => reportOf({ 'application.yml': `db:\n  ${line}` }, env);

test.each([
  ...['!Plum7', '!!Plum7', '!Plum7!', '!<Plum7', '*Plum7', '&Plum7', '"\\UPlum7abc"', '"\\xPlum7"'].map(
    (value) => `password: ${value}`,
  ),
  ...['a${Plum7}z', '${Plum7}', 'a${PLUM}z', '${plum}'].map((value) => `password: ${value}`),
  'door: a${Plum7}z',
  'url: postgres://ann:a${Plum7}z@db/shop',
])('%s is reported with its line, and not quoted', async (line) => {
  const report = await inYaml(line);
  expect(report).toContain('application.yml:2');
  expect(report).not.toMatch(/plu/i);
});

test('nor is a variable that a secret is taken from', async () => {
  expect(await inYaml('password: ${LOGIN}', { LOGIN: 'a${Plum7}z' })).toMatch(/^(?![^]*Plum7)[^]*variable LOGIN/);
});

test.each([
  'password: ${DB_PASSWORD}',
  'password: ${SECRET}',
  'password: x-${vault.db-password}',
  'url: postgres://ann:${PW}@db/shop',
])('the missing name in %s is still shown', async (line) => {
  expect(await inYaml(line)).toContain(`The placeholder ${/\$\{.*\}/.exec(line)[0]} has no value`);
});

test('a bad value names the variable that it came through, also when it is a secret', async () => {
  const files = {
    'application.yml': 'db.port: ${base.port}\nbase.port: ${PORT}\ndb.pin: ${shop.code}',
    '.env': '\nPORT=eighty',
  };
  const report = await reportOf(files, { SHOP_CODE: 'Plum7' });
  expect(report).toMatch(/"eighty", from "\$\{base.port\}", through base.port \(.*\) and PORT \(.*\.env:2:6\)/);
  expect(report).toContain('(a secret, not shown), through variable SHOP_CODE');
});

test('so does a bad profile', async () => {
  expect(await reportOf({ 'application.yml': 'spring.profiles.active: ${stage}' }, { STAGE: 'a b' })).toContain(
    'through variable STAGE',
  );
});
