import { Binder, ConfigurationProperties, Duration, Property } from '@vernal/boot';
import { configure } from '../config-data/configure.fixture';
import { RecordedLog, start } from '../quiet-application.fixture';

async function bound(yaml: string, type, setup = {}) {
  const { environment, warnings } = await configure({ files: { 'application.yml': yaml }, ...setup });
  return { value: Binder.get(environment).bind('a', type), warnings };
}

describe('the keys of a map', () => {
  enum Day {
    MONDAY = 'mon',
    TUESDAY = 'tue',
  }
  class Keyed {
    tries = new Map([
      [503, 1],
      [1, 1],
    ]);
    delays = new Map([[Duration.ofSeconds(60), 'slow']]);
    @Property({ mapOf: String, keyType: Day }) hours = new Map();
    @Property({ mapOf: String, keyType: Day }) plain = {};
  }

  test('take the type of the default, and a sign counts', async () => {
    const setup = { args: ['--a.tries.-1=7', '--a.tries.0x1F7=6'], env: { A_TRIES_1: '8' } };
    const { value } = await bound('a: {tries: {503: 5, 429: 2}, delays: {1m: slower}}', Keyed, setup);
    expect(Object.fromEntries(value.tries)).toEqual({ 503: 6, 1: 8, 429: 2, '-1': 7 });
    expect([...value.tries.keys()]).toEqual([503, 1, 429, -1]);
    expect([...value.delays]).toEqual([[Duration.ofMinutes(1), 'slower']]);
  });

  test('take a declared type, by which the strongest spelling wins', async () => {
    const { value } = await bound('a: {hours: {mon: x, TUESDAY: y}, plain.Monday: z}', Keyed, {
      env: { A_HOURS_MONDAY: 'w' },
    });
    expect([Object.fromEntries(value.hours), value.plain]).toEqual([{ mon: 'w', tue: 'y' }, { mon: 'z' }]);
  });

  test('that do not fit are refused by a declared type, and warned of by a default', async () => {
    await expect(bound('a.hours.noday: x', Keyed)).rejects.toThrow(
      /"noday" of a.hours must be one of mon, tue[^]*yml:1/,
    );
    const { value, warnings } = await bound('a.tries.other: 1', Keyed);
    expect(value.tries.get('other')).toBe(1);
    expect(warnings).toEqual([
      expect.stringMatching(/^application.yml:1:16: The key "other" of a.tries must be a number/),
    ]);
  });
});

test('an empty map is a map, though not one that is required', async () => {
  class Loose {
    @Property({ mapOf: String }) limits;
  }
  class Strict {
    @Property({ mapOf: String, required: true }) limits;
  }
  expect((await bound('a.limits: {}', Loose)).value.limits).toEqual({});
  await expect(bound('a.limits: {}', Strict)).rejects.toThrow('PROPERTY_MISSING');
});

describe('unknown keys in an item of a list', () => {
  class Branch {
    city = '';
    tills = 1;
  }
  @ConfigurationProperties('a')
  class Shop {
    @Property({ listOf: Branch }) branches = [];
  }

  test('are reported by the binder when the item has no others', async () => {
    expect((await bound('a.branches: [{city: Oslo}, {cty: Bergen}, {}]', Shop)).warnings).toEqual([
      'application.yml:1:34: No key of the item a.branches[1] fits a field (a.branches[1].cty), so it has only defaults. Did you mean a.branches[1].city?',
    ]);
  });

  test.each([
    [{ 'application.yml': 'a.branches: [{town: Oslo}]' }, [], 'a.branches[0].town'],
    [{ '.env': 'A_BRANCHES_0_TOWN=Oslo' }, [], 'A_BRANCHES_0_TOWN'],
    [{ '.env': 'A_BRANCHES_0_CITY=Oslo\nA_BRANCHES_0_TILS=2\nA_OTHER=1' }, [], 'Did you mean a.branches[0].tills?'],
    [{}, ['--a.branches[0].city=Oslo', '--a.branches[0].tils=2'], 'Did you mean a.branches[0].tills?'],
  ])('are reported once at the start, from %j %j', async (files, args, text) => {
    const loggingSystem = new RecordedLog();
    await start(Shop, { files, args, loggingSystem, logStartupInfo: false });
    expect(loggingSystem.lines).toEqual([expect.stringContaining(text)]);
  });
});
