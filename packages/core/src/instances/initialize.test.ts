import { Autowired, DisposableBean, PostConstruct, PreDestroy, token } from '@vernal/core';
import { factoryOf, started, tick } from '../factory/bean-factory.fixture';

class Clock {}
class Shop {
  @Autowired clock: Clock;
  isOpen = false;
  @PostConstruct open() {
    this.isOpen = true;
  }
}
const HOOKS = [
  'BeforeInstantiation',
  'MergedBeanDefinition',
  'AfterInstantiation',
  'Properties',
  'BeforeInitialization',
  'AfterInitialization',
  'BeforeDestruction',
];
const spy = (say) =>
  Object.fromEntries(
    HOOKS.map((hook) => [`postProcess${hook}`, (...args) => (args.at(-1) === 'shop' ? say(hook) : undefined)]),
  );

function processed(shop, ...processors) {
  const factory = factoryOf({ clock: { beanClass: Clock, synthetic: true }, shop: { beanClass: Shop, ...shop } });
  factory.getBean(Clock);
  for (const processor of processors) factory.addBeanPostProcessor(processor);
  return factory;
}

test.each(['at once', 'after a wait'])("callbacks that end %s come in Spring's order", async (timing) => {
  const log = [];
  let wait = 30;
  // Each wait is shorter than the one before, so a callback that is not awaited is overtaken.
  const later = async (step) => {
    for (let turns = wait--; turns > 0; turns--) await tick();
    log.push(step);
  };
  const say = (step) => (timing === 'at once' ? void log.push(step) : later(step));
  abstract class Base extends DisposableBean {
    @PostConstruct baseInit() {
      return say('base @PostConstruct');
    }
    @PreDestroy baseEnd() {
      return say('base @PreDestroy');
    }
  }
  class Subject extends Base {
    @Autowired inject(_clock: Clock) {
      return say('inject');
    }
    setTitle() {
      return say('property');
    }
    setBeanFactory(given) {
      return say(`factory ${given === factory}`);
    }
    setBeanName(name) {
      return say(`name ${name}`);
    }
    @PostConstruct first() {
      return say('first');
    }
    @PostConstruct second() {
      return say('second');
    }
    afterPropertiesSet() {
      return say('afterPropertiesSet');
    }
    open() {
      return say('open');
    }
    warm() {
      return say('warm');
    }
    @PreDestroy end() {
      return say('@PreDestroy');
    }
    destroy() {
      return say('destroy');
    }
    shut() {
      return say('shut');
    }
  }
  const factory = processed(
    { beanClass: Subject, properties: { title: 'x' }, initMethod: ['open', 'warm'], destroyMethod: 'shut' },
    spy(say),
  );
  await factory.preInstantiateSingletons();
  await factory.destroySingletons();
  expect(log.join(', ')).toBe(
    'BeforeInstantiation, MergedBeanDefinition, AfterInstantiation, Properties, inject, property, name shop, ' +
      'factory true, BeforeInitialization, base @PostConstruct, first, second, afterPropertiesSet, open, warm, ' +
      'AfterInitialization, BeforeDestruction, @PreDestroy, base @PreDestroy, destroy, shut',
  );
});

test('no method is called twice, however often it is named or redeclared', async () => {
  const log = [];
  class Base extends DisposableBean {
    @PostConstruct afterPropertiesSet() {
      log.push('base');
    }
  }
  class Subject extends Base {
    @PostConstruct afterPropertiesSet() {
      log.push('init');
    }
    @PreDestroy destroy() {
      log.push('destroy');
    }
  }
  const factory = await started({
    subject: { beanClass: Subject, initMethod: 'afterPropertiesSet', destroyMethod: 'destroy' },
  });
  await factory.destroySingletons();
  expect(log).toEqual(['init', 'destroy']);
});

test('a missing init method is an error, unless it is not enforced', () => {
  expect(() => processed({ initMethod: 'start' }).getBean(Shop)).toThrow(/init method start\(\)/);
  expect(processed({ initMethod: 'start', enforceInitMethod: false }).getBean(Shop).isOpen).toBe(true);
});

describe('a post-processor', () => {
  test('may replace the bean before instantiation, which leaves only after-initialisation to run', async () => {
    const log = [];
    const replacement = Object.assign(new Shop(), { [Symbol.dispose]: () => log.push('disposed') });
    const factory = processed(
      {},
      { postProcessBeforeInstantiation: () => null },
      { postProcessBeforeInstantiation: () => replacement },
      spy((hook) => void log.push(hook)),
    );
    expect(factory.getBean(Shop)).toBe(replacement);
    await factory.destroySingletons();
    expect([replacement.isOpen, log]).toEqual([false, ['AfterInitialization']]);
  });

  test('is asked once for each definition before instantiation and about the merged definition', () => {
    const log = [];
    const factory = processed(
      { scope: 'prototype' },
      spy((hook) => void log.push(hook)),
    );
    factory.getBean(Shop);
    log.length = 0;
    factory.getBean(Shop);
    expect(log).toEqual(['AfterInstantiation', 'Properties', 'BeforeInitialization', 'AfterInitialization']);
  });

  test('hears when a definition goes', () => {
    const resetBeanDefinition = jest.fn();
    processed({}, { resetBeanDefinition }).removeBeanDefinition('shop');
    expect(resetBeanDefinition.mock.calls).toEqual([['shop']]);
  });

  test('may predict a type, and the first prediction wins', () => {
    const [FIRST, SECOND] = [token('first'), token('second')];
    const predicting = (type) => ({ predictBeanType: () => type });
    const factory = processed({}, predicting(null), predicting(FIRST), predicting(SECOND));
    expect([factory.getType('shop'), factory.getBeanNamesForType(FIRST), factory.getBeanNamesForType(SECOND)]).toEqual([
      FIRST,
      ['shop'],
      [],
    ]);
  });

  test.each([
    ['postProcessAfterInstantiation', false],
    ['postProcessProperties', null],
  ])('whose %s gives %p stops later ones and all population, but not initialisation', (hook, verdict) => {
    const later = jest.fn();
    const shop = processed({ properties: { title: 'x' } }, { [hook]: () => verdict }, { [hook]: later }).getBean(Shop);
    expect([{ ...shop }, later.mock.calls]).toEqual([{ isOpen: true }, []]);
  });

  test('may replace the property values, without touching the definition', () => {
    const factory = processed(
      { properties: { a: 1 } },
      { postProcessProperties: (values) => Object.assign(values, { b: 2 }) },
    );
    expect(factory.getBean(Shop)).toMatchObject({ a: 1, b: 2 });
    expect(factory.getBeanDefinition('shop').properties).toEqual({ a: 1 });
  });

  test.each(['postProcessBeforeInitialization', 'postProcessAfterInitialization'])(
    '%s is chained: undefined keeps the bean, and null ends the chain',
    (hook) => {
      const processors = [(bean) => [bean], () => undefined, (bean) => [bean], () => null, () => 'never'].map(
        (run) => ({ [hook]: run }),
      );
      expect(processed({}, ...processors).getBean('shop')).toEqual([[expect.any(Shop)]]);
    },
  );

  test('that replaces the bean before initialisation has the init methods run on its result', () => {
    const replacement = new Shop();
    processed({}, { postProcessBeforeInitialization: () => replacement }).getBean(Shop);
    expect(replacement.isOpen).toBe(true);
  });

  test('sees only the definition and the properties of a synthetic bean', () => {
    const log = [];
    processed(
      { synthetic: true },
      spy((hook) => void log.push(hook)),
    ).getBean(Shop);
    expect(log).toEqual(['MergedBeanDefinition', 'Properties']);
  });

  test.each(HOOKS.slice(0, -1))('that fails in postProcess%s is named with the hook and the bean', (hook) => {
    class Auditor {
      [`postProcess${hook}`]() {
        throw new Error('no');
      }
    }
    expect(() => processed({}, new Auditor()).getBean(Shop)).toThrow(`Shop failed in Auditor.postProcess${hook}(): no`);
  });
});
