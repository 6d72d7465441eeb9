import {
  ApplicationContext,
  Bean,
  ConditionalOnProperty,
  Configuration,
  ConfigurationProperties,
  Lazy,
  Service,
} from '@vernal/boot';
import { plain } from '../actuator.fixture';
import { inspectContext } from '../index';
import { timelineOf } from './timeline';

@ConfigurationProperties('shop')
class ShopProperties {
  name = '';
  tills = 2;
  tags: string[] = [];
}

@Service({ inject: [ShopProperties] })
class Orders {
  constructor(_properties) {}
}

@Service()
@Lazy()
class Report {}

@Configuration()
class Storage {
  @Bean({ type: Map, inject: [Orders] })
  @ConditionalOnProperty('shop.cache', { matchIfMissing: true })
  cache() {
    return new Map();
  }
}

const CLASSES = [Storage, Orders, ShopProperties, Report];
const byName = (list) => Object.fromEntries(list.map((each) => [each.name, each]));

test('says which beans loaded, in what order and why', () =>
  plain.withUserConfiguration(...CLASSES).run((context) => {
    const { beans, conditions, isStarted } = inspectContext(context);
    const { cache, orders, shopProperties, report, meterRegistry } = byName(beans);
    expect(cache).toMatchObject({ factory: 'Storage.cache()', dependencies: ['storage', 'orders'], isLibrary: false });
    expect(cache.conditions.map((index) => conditions[index].outcomes[0].message)).toEqual(['shop.cache is not set']);
    expect([shopProperties.order < orders.order, orders.order < cache.order, report.order]).toEqual([
      true,
      true,
      undefined,
    ]);
    expect([meterRegistry.isLibrary, isStarted]).toEqual([true, true]);
  }));

test('gives each property once, with the source that won first', () =>
  plain
    .withUserConfiguration(...CLASSES)
    .withPropertyValues('shop.name=Corner')
    .withEnvironmentVariables({ SHOP_NAME: 'Market', SHOP_TAGS: 'a,b', EDITOR: 'ed' })
    .run((context) => {
      const properties = byName(inspectContext(context, { showValues: true }).properties);
      expect(properties['shop.name'].values).toEqual([
        { value: 'Corner', source: expect.any(String) },
        { value: 'Market', source: 'variable SHOP_NAME' },
      ]);
      expect(properties['shop.tags']).toMatchObject({ kind: 'set', values: [{ value: 'a,b' }] });
      expect(properties['shop.tills']).toMatchObject({ kind: 'default', values: [{ value: '2' }] });
      expect(Object.keys(properties).filter((name) => properties[name].kind === 'variable')).toEqual(['EDITOR']);
    }));

test('describes a context that was only checked', async () => {
  const context = new ApplicationContext();
  context.register(...CLASSES);
  await context.check();
  const { beans, properties, isStarted } = inspectContext(context);
  expect(byName(beans).cache).toMatchObject({ dependencies: ['storage', 'orders'], order: undefined });
  expect(byName(properties)['shop.tills'].values).toEqual([{ value: '******', source: 'default' }]);
  expect(isStarted).toBe(false);
});

test('describes a context that has closed as it did while it ran', () =>
  plain.withUserConfiguration(...CLASSES).run(async (context) => {
    const { cache } = byName(inspectContext(context).beans);
    await context.close();
    expect(byName(inspectContext(context).beans).cache).toEqual(cache);
  }));

test('charges a bean neither for the dependencies that it made nor for those that it waited for', () => {
  const step = (id, parentId, beanName, start, end) => ({
    id,
    parentId,
    name: 'spring.beans.instantiate',
    tags: { beanName },
    start,
    end,
  });
  const steps = [
    step(0, undefined, 'pool', 0, 100),
    step(1, undefined, 'orders', 10, 105),
    step(2, 1, 'clock', 12, 20),
  ];
  const timeline = timelineOf({ steps, beans: [{ name: 'orders', dependencies: ['pool', 'clock'] }] } as never);
  expect(timeline.map(({ bean, depth, durationMs, ownMs }) => [bean, depth, durationMs, ownMs])).toEqual([
    ['pool', 0, 100, 100],
    ['orders', 0, 95, 5],
    ['clock', 1, 8, 8],
  ]);
});

test('does not charge a bean for the others that had their turn before it', async () => {
  const context = new ApplicationContext();
  context.registerBeanDefinition('pool', { factory: () => new Promise((resolve) => setImmediate(resolve, {})) });
  for (const name of ['first', 'second'])
    context.registerBeanDefinition(name, { factory: () => ({}), dependsOn: ['pool'] });
  await context.refresh();
  const record = context.getStartupRecord();
  const [first, second] = ['first', 'second'].map((name) => record.steps.find(({ tags }) => tags.beanName === name)!);
  const { ownMs } = timelineOf(record).find(({ bean }) => bean === 'second')!;
  expect(second.start < first.end && first.end <= second.supplied).toBe(true);
  expect(ownMs).toBeCloseTo(second.end - second.supplied, 1);
});
