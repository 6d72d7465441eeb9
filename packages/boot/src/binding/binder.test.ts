import { DataSize, Duration, Environment, MapPropertySource, VernalError } from '@vernal/context';
import { configure, type Setup } from '../config-data/configure.fixture';
import { Binder } from './binder';
import { Property } from './property-decorator';

enum Tier {
  Basic,
  ExtraFast,
}
class Mail {
  host = 'localhost';
  port = 25;
}
class Branch {
  city = '';
  maxTills = 1;
}
class Shop {
  maxItems = 10;
  open = true;
  serial = 0n;
  timeout = Duration.ofSeconds(5);
  upload = DataSize.ofMegabytes(1);
  tags: string[] = [];
  ports = [80];
  mail = new Mail();
  @Property({ type: Tier }) tier = Tier.Basic;
  @Property({ unit: 's' }) grace = Duration.ZERO;
  @Property({ name: 'default', type: URL }) home?: URL;
  @Property({ type: Mail }) backup?: Mail;
  @Property({ listOf: Branch }) branches: Branch[] = [];
  @Property({ mapOf: Number }) limits: Record<string, number> = { day: 1 };
  @Property({ mapOf: Branch }) sites = new Map<string, Branch>();
  @Property({ mapOf: { listOf: Number } }) shifts: Record<string, number[]> = {};
  @Property({ type: Object }) extra?: unknown;
  untyped?: number;
  loose = {};
}

async function bind<T extends object>(type: new () => T, yaml: string, setup: Setup = {}): Promise<T> {
  const { environment, relative } = await configure({ files: { 'application.yml': yaml }, ...setup });
  try {
    return Binder.get(environment).bind('shop', type);
  } catch (error) {
    expect(error).toBeInstanceOf(VernalError);
    throw Object.assign(error as Error, { message: relative((error as Error).message) });
  }
}

test('without properties, every default stays', async () => {
  expect(await bind(Shop, '')).toEqual(new Shop());
});

test('each field takes the type of its default or its declaration', async () => {
  const yaml = `shop: {maxItems: 3, open: off, serial: 9007199254740993, timeout: 1h30m, upload: 10mb, ports: "1, 2",
    mail.port: 587, tier: extra-fast, grace: 30, default: "https://example.com/", backup: {host: b}}`;
  expect(await bind(Shop, yaml)).toEqual({
    ...new Shop(),
    maxItems: 3,
    open: false,
    serial: 9007199254740993n,
    timeout: Duration.ofMinutes(90),
    upload: DataSize.ofMegabytes(10),
    ports: [1, 2],
    mail: { host: 'localhost', port: 587 },
    tier: Tier.ExtraFast,
    grace: Duration.ofSeconds(30),
    home: new URL('https://example.com/'),
    backup: { host: 'b', port: 25 },
  });
});

test('an empty value leaves the default, except for text and lists', async () => {
  const shop = await bind(Shop, 'shop:\n  max-items: ${MAX:}\n  ports: []\n  mail:\n    host:\n  limits:');
  expect(shop).toMatchObject({ maxItems: 10, ports: [], mail: { host: '' }, limits: { day: 1 } });
});

test('an option whose value went astray is an error', async () => {
  await expect(bind(Shop, '', { args: ['--shop.max-items', '3'] })).rejects.toThrow('argument --shop.max-items');
});

describe('lists', () => {
  const yaml = 'shop:\n  tags: [a, "b,c", d]\n  branches:\n    - {city: Oslo, max-tills: 4}\n    - {}';

  test('items keep their commas, and an empty item has its defaults', async () => {
    const { tags, branches } = await bind(Shop, yaml);
    expect(tags).toEqual(['a', 'b,c', 'd']);
    expect(branches).toStrictEqual([Object.assign(new Branch(), { city: 'Oslo', maxTills: 4 }), new Branch()]);
  });

  test('the strongest source gives the whole list', async () => {
    const env = { SHOP_TAGS_0: 'x', SHOP_BRANCHES_0_MAX_TILLS: '2' };
    expect(await bind(Shop, yaml, { env })).toMatchObject({ tags: ['x'], branches: [{ city: '', maxTills: 2 }] });
  });

  test.each(['1', '99999999999999999999'])('an item [%s] without those before it is an error', async (index) => {
    await expect(bind(Shop, yaml, { args: [`--shop.tags[${index}]=x`] })).rejects.toThrow(
      `no item [0], so shop.tags[${index}]`,
    );
  });
});

describe('maps', () => {
  test('entries merge across sources and defaults, and keys stay as written', async () => {
    const yaml = 'shop.limits: {perHour: 2, per-week: 3, a.b: 4, /x/**: 5, "[/Y]": 6, Q: 7, q: 8}';
    const { limits } = await bind(Shop, yaml, {
      env: { SHOP_LIMITS_PER_WEEK: '30', SHOP_LIMITS_NEW: '9' },
      args: ['--shop.limits.per-hour=20'],
    });
    expect(limits).toEqual({ day: 1, perHour: 20, 'per-week': 30, 'a.b': 4, '/x/**': 5, '/Y': 6, Q: 7, q: 8, new: 9 });
  });

  test('the fields of an entry merge too', async () => {
    const env = { SHOP_SITES_NORTH_EAST_CITY: 'Vardø', SHOP_SITES_WEST_MAXTILLS: '3' };
    const { sites } = await bind(Shop, 'shop.sites: {north-east: {max-tills: 2}, south: {}}', { env });
    expect([...sites]).toEqual([
      ['north-east', { city: 'Vardø', maxTills: 2 }],
      ['south', { city: '', maxTills: 1 }],
      ['west', { city: '', maxTills: 3 }],
    ]);
  });

  test('values can be lists, or anything', async () => {
    const shop = await bind(
      Shop,
      'shop:\n  shifts: {a.b: [1, 2], c: "3,4"}\n  extra: {a: [x, {b: 1}], codes: {404: y}}',
    );
    expect(shop.shifts).toEqual({ 'a.b': [1, 2], c: [3, 4] });
    expect(shop.extra).toEqual({ a: ['x', { b: '1' }], codes: { 404: 'y' } });
  });

  test('__proto__ and constructor are ordinary keys', async () => {
    const yaml =
      'shop:\n  limits: {__proto__: 1, constructor: 2}\n  extra: {__proto__: {x: 1}}\n  __proto__: {x: 1}\n  constructor.prototype.x: 1';
    const shop = await bind(Shop, yaml);
    expect(JSON.stringify([shop.limits, shop.extra])).toBe(
      '[{"day":1,"__proto__":1,"constructor":2},{"__proto__":{"x":"1"}}]',
    );
    expect(['x' in shop, 'x' in {}, 'x' in (shop.extra as object)]).toEqual([false, false, false]);
  });
});

test('setters are called, inherited fields bind, and a shared plain default is not changed', async () => {
  const retry = { times: 1, backOff: true };
  class Special extends Mail {
    retry = retry;
    _size = 1;
    get size() {
      return this._size;
    }
    set size(size) {
      if (size < 0) throw new Error('too small');
      this._size = size * 2;
    }
  }
  expect(await bind(Special, 'shop: {port: 1, size: 4, retry.times: 3}')).toMatchObject({
    port: 1,
    size: 8,
    retry: { times: 3, backOff: true },
  });
  expect(retry.times).toBe(1);
  await expect(bind(Special, 'shop.size: -1')).rejects.toThrow(
    /shop.size was refused: too small[^]*application.yml:1:12/,
  );
});

test('a required field needs a value that is not empty, also in a nested default', async () => {
  class Login {
    @Property({ required: true }) user = '';
  }
  class Outer {
    login = new Login();
    self = this;
    @Property({ type: Login }) spare?: Login;
  }
  await expect(bind(Outer, '')).rejects.toThrow(
    /^PROPERTY_MISSING: shop.login.user is required by Login.user, but has no value/,
  );
  await expect(bind(Outer, 'shop.login.user:')).rejects.toThrow('but is empty');
  expect((await bind(Outer, 'shop.login.user: ada')).spare).toBeUndefined();
});

test('every mistake is in one report, with its origin', async () => {
  const yaml = `shop:
  max-items: 1,5
  timeout: \${WAIT}
  upload: [1, 2]
  tags: {a: b}
  mail: smtp
  branches: Oslo
  sites: {/a: {city: x}, /a/**: {city: y}}
  untyped: 3
  loose: {a: 1}`;
  await expect(bind(Shop, yaml, { env: { SHOP_OPEN: 'maybe' } })).rejects.toThrowErrorMatchingSnapshot();
});

test('a secret stays out of the report, however it gets there', async () => {
  class Vault {
    pin = 0;
    size = 0;
    @Property({ secret: true }) code = [0];
    set password(value: string) {
      throw new Error(`${value} is weak`);
    }
    get password() {
      return '';
    }
  }
  const yaml = 'shop: {pin: hunter2, size: "${shop.pin}", code: hunter2, password: hunter2}';
  await expect(bind(Vault, yaml)).rejects.toThrow(/^BINDING_FAILED: The configuration has 4 problems(?![^]*hunter2)/);
});

test('a flood of mistakes is cut short', async () => {
  const entries = Array.from({ length: 300 }, (_, i) => `k${i}: x`).join(', ');
  await expect(bind(Shop, `shop.limits: {${entries}}`)).rejects.toThrow('more than 100 problems');
});

test('single values, collections and existing objects can be bound directly', async () => {
  const binder = new Binder((await configure({ args: ['--a.port=1', '--a.tier=basic', '--list=1,2'] })).environment);
  expect(binder.bind('a.port', Number)).toBe(1);
  expect(binder.bind('a.absent', Duration)).toBeUndefined();
  expect(binder.bind('a.tier', { type: Tier })).toBe(Tier.Basic);
  expect(binder.bind('list', { setOf: Number })).toEqual(new Set([1, 2]));
  expect(binder.bind('absent', [Number])).toEqual([]);
  expect(binder.bind('a', { mapOf: String })).toEqual({ port: '1', tier: 'basic' });
  const settings = { port: 0, type: 'plain' };
  expect(binder.bind('a', settings)).toBe(settings);
  expect(settings).toEqual({ port: 1, type: 'plain' });
});

test('a field gets its property as it is, whatever a constructor that needs no argument makes of it', () => {
  class Pause {
    ms: number;
    constructor(ms = 5) {
      this.ms = ms * 1000;
    }
  }
  const environment = new Environment([new MapPropertySource('test', { 'pauses[0].ms': '7' })]);
  expect(Binder.get(environment).bind('pauses', { listOf: Pause })).toEqual([{ ms: 7 }]);
});
