import { ApplicationArguments } from './application-arguments';
import { configure } from './configure.fixture';

test('each source beats all weaker ones, and names itself as the origin', async () => {
  const from = (first: number) =>
    Object.fromEntries([0, 1, 2, 3, 4, 5, 6].slice(0, first + 1).map((i) => [`k${i}`, 'x']));
  const lines = (first: number) => Object.keys(from(first)).map((key) => `${key}=x`);
  const { environment, relative } = await configure({
    overrides: from(0),
    args: lines(1).map((line) => `--${line}`),
    env: { SPRING_APPLICATION_JSON: JSON.stringify(from(2)), ...from(3) },
    files: { '.env': lines(4).join('\n').toUpperCase(), 'application.properties': lines(5).join('\n') },
    defaultProperties: from(6),
  });
  expect(Object.keys(from(6)).map((key) => relative(environment.getOrigin(key)!.description))).toEqual([
    'overrides',
    'argument --k1',
    'variable SPRING_APPLICATION_JSON',
    'variable k3',
    '.env:5:4',
    'application.properties:6:4',
    'defaultProperties',
  ]);
  expect(process.env.K4).toBeUndefined();
});

test('options repeat, and two dashes end them', () => {
  const args = new ApplicationArguments(['--a=1', '--a=2=3', '--flag', 'file', '--', '--b=4']);
  expect(args.getOptionNames()).toEqual(['a', 'flag']);
  expect(['a', 'flag', 'b'].map((name) => args.getOptionValues(name))).toEqual([['1', '2=3'], [], undefined]);
  expect(args.getNonOptionArgs()).toEqual(['file', '--b=4']);
});

test('JSON can be an argument, and long numbers keep their digits', async () => {
  const { environment } = await configure({
    args: ['--spring.application.json={"id":12345678901234567890,"s":"1234567890123456789"}'],
  });
  expect([environment.getProperty('id'), environment.getProperty('s')]).toEqual([
    '12345678901234567890',
    '1234567890123456789',
  ]);
});

test.each(['{"password":hunter2}', '["hunter2"]'])('the JSON %s is refused without being shown', async (json) => {
  await expect(configure({ env: { SPRING_APPLICATION_JSON: json } })).rejects.toThrow(
    /^APPLICATION_JSON_MALFORMED(?![^]*hunter2)/,
  );
});

test('random values have their form and range, and differ', async () => {
  const { environment } = await configure({});
  expect(environment.getProperty('random.uuid')).toMatch(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
  expect(environment.getProperty('random.value')).not.toBe(environment.getProperty('random.value'));
  const drawn = Array.from({ length: 200 }, () => environment.getProperty('random.int[-1,2]', Number));
  expect(new Set(drawn)).toEqual(new Set([-1, 0, 1]));
  expect(() => environment.getProperty('random.int(0)')).toThrow('RANDOM_RANGE_INVALID');
});
