import {
  ApplicationContext,
  Bean,
  Component,
  Configuration,
  Environment,
  Lazy,
  Logger,
  Scope,
  Value,
} from '@vernal/context';
import type { AbstractClass } from '@vernal/context';
import { z } from 'zod';
import { Property } from './property-decorator';
import { configure } from '../config-data/configure.fixture';
import {
  ConfigurationProperties,
  enableConfigurationProperties,
  EnableConfigurationProperties,
  getConfigurationProperties,
} from './configuration-properties';

class Mail {
  host = 'localhost';
  port = 25;
}

@ConfigurationProperties('shop')
class Shop {
  maxItems = 10;
  tags: string[] = [];
  mail = new Mail();
}

async function contextOf(yaml: string, classes: AbstractClass[], env = {}) {
  const { environment, resourceLoader, relative } = await configure({ files: { 'application.yml': yaml }, env });
  const warnings: string[] = [];
  const logger = new (class extends Logger {
    isEnabled = () => true;
    log = (level: string, message: string) => void (level === 'warn' && warnings.push(message));
  })();
  const context = new ApplicationContext({ environment, resourceLoader, loggerFactory: { getLogger: () => logger } });
  context.register(...classes);
  const failure = (run = context.refresh()) =>
    run.then(
      () => 'no failure',
      (error) => relative(error.message),
    );
  return { context, warnings, failure, relative };
}

test('a properties class is a bean, bound before its init callback and before it is injected', async () => {
  @ConfigurationProperties({ prefix: 'shop' })
  class Limits {
    maxItems = 10;
    seenAtInit = 0;
    afterPropertiesSet() {
      this.seenAtInit = this.maxItems;
    }
  }
  @Component({ inject: [Limits] })
  class Till {
    readonly seen: number[];
    constructor(limits: Limits) {
      this.seen = [limits.maxItems, limits.seenAtInit];
    }
  }
  const { context } = await contextOf('shop.max-items: 3', [Till, Limits]);
  await context.refresh();
  expect(context.getBean(Till).seen).toEqual([3, 3]);
});

test('a post-processor that injects one finds it bound', async () => {
  @Component({ inject: [Shop] })
  class Registrar {
    seen = 0;
    constructor(private readonly shop: Shop) {}
    postProcessBeanDefinitionRegistry() {
      this.seen = this.shop.maxItems;
    }
  }
  const { context } = await contextOf('shop.max-items: 3', [Registrar, Shop]);
  await context.refresh();
  expect(context.getBean(Registrar).seen).toBe(3);
});

test('each prototype is bound, without waiting', async () => {
  @Scope('prototype')
  @ConfigurationProperties('mail', { schema: z.object({ port: z.number() }) })
  class Fresh extends Mail {}
  const { context } = await contextOf('mail.port: 1', [Fresh]);
  await context.refresh();
  expect([context.getBean(Fresh).port, context.getBean(Fresh).port]).toEqual([1, 1]);
});

describe('@Bean methods', () => {
  @Configuration()
  @EnableConfigurationProperties()
  class Mails {
    @Bean({ type: Mail })
    @ConfigurationProperties('primary')
    async primary() {
      return Object.assign(new Mail(), { host: 'preset', retries: 0 });
    }

    @Bean({ type: Mail })
    @ConfigurationProperties('spare')
    spare() {
      return new Mail();
    }
  }

  @EnableConfigurationProperties()
  class Pools {
    @Bean()
    @ConfigurationProperties('primary')
    pool() {
      return { port: 0, retries: 0 };
    }
  }

  test('each result is bound to its own prefix', async () => {
    const { context, warnings } = await contextOf('primary: {port: 1, retries: 2}\nspare.port: 3', [Mails]);
    await context.refresh();
    expect([...context.getBeansOfType(Mail).values()]).toEqual([
      { host: 'preset', port: 1, retries: 2 },
      { host: 'localhost', port: 3 },
    ]);
    expect(warnings).toEqual([]);
  });

  test('a mistake that only the result shows stops the start too', async () => {
    const { failure } = await contextOf('primary.retries: some', [Mails]);
    expect(await failure()).toMatch(/primary.retries must be a number[^]*application.yml:1:18/);
  });

  test('several such mistakes each keep their line', async () => {
    const { failure } = await contextOf('primary.retries: some\nprimary.port: ${NO}', [Pools]);
    expect((await failure()).match(/application.yml:\d+/g)).toEqual(['application.yml:2', 'application.yml:1']);
  });

  test.each(['refresh', 'check'] as const)(
    '%s() reports the mistakes of all beans at once, and makes no other bean',
    async (run) => {
      let made = 0;
      @Component()
      class Early {
        id = ++made;
      }
      const { context, failure } = await contextOf('shop:\n  max-items: many\n  mail.port: x\nspare.port: y', [
        Early,
        Shop,
        Mails,
      ]);
      const report = await failure(context[run]());
      expect(report.match(/application.yml:\d+/g)).toEqual([
        'application.yml:2',
        'application.yml:3',
        'application.yml:4',
      ]);
      expect(made).toBe(0);
    },
  );
});

test('a class with dependencies is bound when it is made', async () => {
  @ConfigurationProperties('shop')
  class Wired {
    @Value('${shop.name}', String) name!: string;
    maxItems = 10;
  }
  const { context } = await contextOf('shop: {name: Corner, max-items: 3}', [Wired]);
  await context.refresh();
  expect(context.getBean(Wired)).toEqual({ name: 'Corner', maxItems: 3 });
});

test('enabling registers a class once, and refuses one without a prefix', async () => {
  @EnableConfigurationProperties(Shop)
  class One {}
  @EnableConfigurationProperties([Shop])
  class Two {}
  const { context } = await contextOf('shop.max-items: 3', [One, Two]);
  enableConfigurationProperties(context);
  await context.refresh();
  expect(context.getBean(Shop).maxItems).toBe(3);

  @EnableConfigurationProperties(Mail)
  class Wrong {}
  expect(await (await contextOf('', [Wrong])).failure()).toContain('PROPERTIES_PREFIX_MISSING');
});

describe('schemas', () => {
  @ConfigurationProperties('club', {
    schema: z.object({
      maxGuests: z.number().min(1),
      name: z.string().min(1),
      code: z
        .string()
        .superRefine(async (value, check) => void (value.length < 9 && check.addIssue(`${value} is too short`))),
      mails: z.array(z.object({ port: z.number().max(65535) })),
    }),
  })
  class Club {
    maxGuests = 0;
    name = '';
    @Property({ secret: true, name: 'door' }) code = '';
    @Property({ listOf: Mail }) mails: Mail[] = [];
  }

  test('their issues join the report, by property and line, without secrets', async () => {
    const { failure } = await contextOf('club:\n  max-guests: few\n  door: hunter2\n  mails:\n    - port: 70000', [
      Club,
    ]);
    expect(await failure()).toMatchSnapshot();
  });

  test('a valid object keeps its classes', async () => {
    const { context } = await contextOf('club: {max-guests: 1, name: a, door: open sesame, mails: [{port: 1}]}', [
      Club,
    ]);
    await context.refresh();
    expect(context.getBean(Club).mails[0]).toBeInstanceOf(Mail);
  });
});

describe('unknown keys', () => {
  test.each(['refresh', 'check'] as const)('%s() warns of them once, with the nearest', async (run) => {
    const { context, warnings } = await contextOf(
      'shop:\n  max-itmes: 3\n  mial.port: 1\n  mail.hots: x\n  colour: red',
      [Shop],
      { SHOP_OTHER: 'x' },
    );
    await context[run]();
    expect(warnings).toEqual([
      'application.yml:2:14: Nothing reads the property shop.max-itmes. Did you mean shop.max-items?',
      'application.yml:3:14: Nothing reads the property shop.mial.port. Did you mean shop.mail.port?',
      'application.yml:4:14: Nothing reads the property shop.mail.hots. Did you mean shop.mail.host?',
      'application.yml:5:11: Nothing reads the property shop.colour. Remove it, or add a field for it.',
    ]);
  });

  test('a key that anything reads, or that a stronger source overrides, is known', async () => {
    @ConfigurationProperties('shop')
    class Sibling {
      colour = '';
    }
    @Lazy()
    @Component()
    class Sign {
      @Value('${shop.signText}', String) text!: string;
    }
    @Component({ inject: [Environment] })
    class Reader {
      constructor(environment: Environment) {
        environment.getProperty('shop.direct');
      }
    }
    @Configuration()
    class Deferred {
      @Lazy()
      @Bean({ type: Mail })
      @ConfigurationProperties('shop.later')
      later() {
        return new Mail();
      }
    }
    const yaml =
      'shop: {colour: red, sign-text: a, direct: b, later.any: c, base: 1, max-items: "${shop.base}", tags: [a, b]}';
    const { context, warnings } = await contextOf(yaml, [Shop, Sibling, Sign, Reader, Deferred], { SHOP_TAGS: 'x' });
    await context.refresh();
    expect(warnings).toEqual([]);
  });

  test("under Spring's prefixes, only a likely slip gets a warning", async () => {
    @ConfigurationProperties('server')
    class Server {
      port = 8080;
    }
    const { context, warnings } = await contextOf('server: {prot: 1, tomcat.threads.max: 9}', [Server]);
    await context.refresh();
    expect(warnings).toEqual([expect.stringContaining('Did you mean server.port?')]);
  });

  test('the warning explains a required property that seems to be set', async () => {
    @ConfigurationProperties('shop')
    class Keyed {
      @Property({ required: true }) apiKey = '';
    }
    const { warnings, failure } = await contextOf('shop.api-kye: x', [Keyed]);
    expect(await failure()).toContain('PROPERTY_MISSING');
    expect(warnings).toEqual([expect.stringContaining('Did you mean shop.api-key?')]);
  });

  test('they can be ignored, or be errors', async () => {
    @ConfigurationProperties('loose', { ignoreUnknownFields: true })
    class Loose {}
    @ConfigurationProperties('strict', { ignoreUnknownFields: false })
    class Strict {}
    const { warnings, failure } = await contextOf('loose.a: 1\nstrict.b: 1', [Loose, Strict]);
    expect(await failure()).toMatch(/^PROPERTY_UNKNOWN: Nothing reads the property strict.b/);
    expect(warnings).toEqual([]);
  });
});

test.each([
  [{ value: 'door' }, 5],
  [{ ignoreUnknownFields: true }, 7],
])("Spring's attributes %j bind the width %d", async (attributes, width) => {
  @ConfigurationProperties(attributes)
  class Door {
    width = 0;
  }
  const { context, warnings } = await contextOf('door.width: 5\nwidth: 7', [Door]);
  await context.refresh();
  expect([context.getBean(Door).width, warnings]).toEqual([width, []]);
});

test('an unknown option gets a warning, and changes nothing', async () => {
  @ConfigurationProperties('door', { ignoreInvalidFields: true, immutable: true })
  class Door {
    width = 0;
  }
  const { context, warnings } = await contextOf('door.width: 5', [Shop]);
  context.registerBean('door', { factory: () => new Door() });
  await context.refresh();
  expect(context.getBean('door').width).toBe(5);
  expect(warnings).toEqual([
    '@ConfigurationProperties has no option "ignoreInvalidFields", so that of the bean "door" does nothing.',
    '@ConfigurationProperties has no option "immutable", so that of the bean "door" does nothing.',
  ]);
});

test('the bound beans can be listed, with origins and secrets marked', async () => {
  const { context, relative } = await contextOf('shop.mail.host: ${SMTP_PASSWORD}', [Shop], {
    SHOP_TAGS: 'a',
    SMTP_PASSWORD: 'x',
  });
  await context.refresh();
  const [bean, ...others] = getConfigurationProperties(context);
  expect([bean!.beanName, bean!.prefix, others]).toEqual(['shop', 'shop', []]);
  expect(
    bean!.values.map(({ name, value, origin, secret }) => [
      name,
      value,
      origin && relative(origin.description),
      secret,
    ]),
  ).toEqual([
    ['shop.max-items', 10, undefined, false],
    ['shop.tags[0]', 'a', 'variable SHOP_TAGS', false],
    ['shop.mail.host', 'x', 'application.yml:1:17', true],
    ['shop.mail.port', 25, undefined, false],
  ]);
  await context.close();
  expect(getConfigurationProperties(context)).toEqual([bean]);
});
