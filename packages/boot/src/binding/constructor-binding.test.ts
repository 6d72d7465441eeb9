import { Autowired, Binder, Component, ConfigurationProperties, DataSize, Duration, Environment } from '@vernal/boot';
import { getConfigurationProperties, Logger, PostConstruct, Property, Scope } from '@vernal/boot';
import { z } from 'zod';
import { start } from '../quiet-application.fixture';

const started = (yaml: string, classes, args = []) => start(classes, { files: { 'application.yml': yaml }, args });

class Host {
  constructor(
    @Property() readonly name: string,
    readonly port = 80,
  ) {
    Object.freeze(this);
  }
}

@ConfigurationProperties('shop', { schema: z.object({ tills: z.number().min(1) }) })
class Shop {
  constructor(
    @Property({ required: true }) readonly tills: number,
    readonly main: Host,
    readonly motto?: string,
    @Property({ listOf: Host, name: 'mirrors' }) readonly others: Host[] = [],
    @Property({ unit: 's' }) readonly wait = Duration.ofSeconds(2),
    readonly size = DataSize.ofBytes(1),
    readonly spare = new Host('spare', 81),
  ) {
    Object.freeze(this);
  }
}

test('parameters take their types from decorators, emitted types and defaults, at any depth', async () => {
  const yaml = 'shop: {tills: 3, main.name: a, mirrors: [{name: b, port: 1}], wait: 5, size: 1KB, spare.port: 82}';
  const context = await started(yaml, [Shop], ['--shop.main.port=9']);
  const expected = new Shop(
    3,
    new Host('a', 9),
    undefined,
    [new Host('b', 1)],
    Duration.ofSeconds(5),
    DataSize.ofKilobytes(1),
    new Host('spare', 82),
  );
  expect(context.getBean(Shop)).toStrictEqual(expected);
  expect(Binder.get(context.getEnvironment()).bind('shop', Shop)).toStrictEqual(expected);
});

test('what is not set keeps its default, and is listed', async () => {
  const context = await started('shop.tills: 1', [Shop]);
  expect(context.getBean(Shop)).toStrictEqual(new Shop(1, undefined));
  expect(getConfigurationProperties(context)[0].values).toContainEqual(
    expect.objectContaining({ name: 'shop.wait', value: Duration.ofSeconds(2), origin: undefined }),
  );
});

test.each([
  [
    'shop: {main.port: x, wait: soon}',
    /shop.tills is required[^]*shop.main.port must be a number[^]*shop.wait must be/,
  ],
  ['shop.tills: 0', /shop.tills does not satisfy its schema[^]*application.yml:1/],
])('the mistakes in %s are reported together', async (yaml, report) => {
  await expect(started(yaml, [Shop])).rejects.toThrow(report);
});

test('an inherited constructor, private fields, further fields and the life cycle all work', async () => {
  class Base {
    #tills: number;
    constructor(@Property() tills: number) {
      this.#tills = tills;
    }
    get tills() {
      return this.#tills;
    }
  }
  @Scope('prototype')
  @ConfigurationProperties('shop')
  class Derived extends Base {
    @Autowired() environment: Environment;
    motto = '';
    _seen = [];
    @PostConstruct() open() {
      this._seen = [this.tills, this.motto, this.environment instanceof Environment];
    }
  }
  const context = await started('shop: {tills: 4, motto: hi}', [Derived]);
  expect(context.getBean(Derived)._seen).toEqual([4, 'hi', true]);
  expect(context.getBean(Derived)).not.toBe(context.getBean(Derived));
});

test('a constructor that takes beans is injected, and a missing bean is still reported', async () => {
  @Component()
  class Till {}
  @ConfigurationProperties('shop')
  class Wired {
    motto = '';
    constructor(
      readonly till: Till,
      _logger?: Logger,
    ) {}
  }
  @ConfigurationProperties('shop')
  class Lonely {
    constructor(readonly till: Till) {}
  }
  const context = await started('shop.motto: hi', [Wired, Till]);
  expect(context.getBean(Wired)).toEqual({ motto: 'hi', till: context.getBean(Till) });
  await expect(started('', [Lonely])).rejects.toThrow('BEAN_MISSING');
});

test('a secret argument stays out of the report, and out of what is worked out from it', async () => {
  @ConfigurationProperties('db')
  class Login {
    header: string;
    constructor(
      readonly user: string,
      readonly password: string,
    ) {
      if (user === 'root') throw new Error(`${password} is too weak`);
      this.header = btoa(password);
    }
  }
  await expect(started('db: {user: root, password: Plum7}', [Login])).rejects.toThrow(/^PROPERTY_INVALID(?![^]*Plum7)/);
  const [{ values }] = getConfigurationProperties(await started('db: {user: ann, password: Plum7}', [Login]));
  expect(values.filter(({ secret }) => !secret).map(({ name }) => name)).toEqual(['db.user']);
});

test('a nested default keeps its state unless a property sets what only its constructor can', async () => {
  class Signer {
    readonly #id: string;
    readonly #key: string;
    label = '';
    rounds = 1;
    constructor(id: string, key: string) {
      this.#id = id;
      this.#key = key;
    }
    get id() {
      return this.#id;
    }
    sign() {
      return `${this.#id} ${this.#key} ${this.label} ${this.rounds}`;
    }
  }
  @ConfigurationProperties('till')
  class Till {
    signer = Object.assign(new Signer('a', 'k'), { rounds: 9 });
  }
  expect((await started('till.signer.label: x', [Till])).getBean(Till).signer.sign()).toBe('a k x 9');
  expect((await started('till.signer.id: b', [Till])).getBean(Till).signer.id).toBe('b');
});
