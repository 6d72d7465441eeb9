import { contextOf, failureOf, said, say, started, textOf, turn } from '../context.fixture';
import {
  Autowired,
  Bean,
  Configuration,
  Implements,
  Order,
  PriorityOrdered,
  Value,
  type BeanPostProcessor,
} from '../index';

/** A post-processor class that says its name, in the tier that the name's first letter gives. */
function processor(method: string, name: string, order?: number, also?: (argument) => unknown) {
  const type = Object.defineProperty(class {}, 'name', { value: name });
  type.prototype[method] = async (argument, beanName) => {
    await turn();
    if (beanName === undefined || beanName === 'target') say(name);
    await also?.(argument);
  };
  if (name.startsWith('Priority')) {
    Implements(PriorityOrdered)(type);
    type.prototype['getOrder'] = () => order;
  } else if (order !== undefined) Order(order)(type);
  return type;
}

class Target {}
const REGISTRY = 'postProcessBeanDefinitionRegistry';
const FACTORY = 'postProcessBeanFactory';
const BEAN = 'postProcessAfterInitialization';

@Configuration()
class Extra {
  @Bean() target(): Target {
    return new Target();
  }
}

test.each([REGISTRY, FACTORY, BEAN])('%s runs in tiers: priority, ordered, the rest', async (method) => {
  const given = [['Rest'], ['Second', 2], ['PriorityLate', 90], ['First', 1], ['PriorityEarly', 80], ['Last']] as const;
  await started([Target, ...given.map(([name, order]) => processor(method, name, order))]);
  expect(said).toEqual(['PriorityEarly', 'PriorityLate', 'First', 'Second', 'Rest', 'Last']);
});

test('registry post-processors that others register run too, each once, before any factory post-processor', async () => {
  const Third = processor(REGISTRY, 'PriorityThird', 0);
  const Second = processor(REGISTRY, 'Second', undefined, (registry) => {
    registry.registerBean(Third);
    registry.registerBean(processor(FACTORY, 'Editor', 1));
    registry.registerBean(processor(BEAN, 'Watcher'));
  });
  const First = processor(REGISTRY, 'First', undefined, (registry) => registry.registerBean(Second));
  await started([Target, processor(FACTORY, 'Plain'), First]);
  expect(said).toEqual(['First', 'Second', 'PriorityThird', 'Editor', 'Plain', 'Watcher']);
});

test.each([REGISTRY, FACTORY])('a configuration class that %s registers is read', async (method) => {
  const context = await started([processor(method, 'Adder', undefined, (registry) => registry.registerBean(Extra))]);
  expect(context.getBean(Extra).target()).toBe(context.getBean(Target));
});

test('post-processors that a factory post-processor registers run', async () => {
  const Adder = processor(FACTORY, 'Adder', undefined, (factory) => {
    factory.registerBean(processor(FACTORY, 'Editor'));
    factory.registerBean(processor(REGISTRY, 'Registrar'));
  });
  await started([Adder]);
  expect(said).toEqual(['Adder', 'Registrar', 'Editor']);
});

test('those added in code run before the beans of their kind', async () => {
  const context = contextOf([processor(FACTORY, 'PriorityFactory', 0), processor(REGISTRY, 'PriorityRegistry', 0)]);
  context.addBeanFactoryPostProcessor({ postProcessBeanFactory: () => say('added factory') });
  context.addBeanFactoryPostProcessor({
    postProcessBeanDefinitionRegistry: () => say('added registry'),
    postProcessBeanFactory: () => say('added registry, as factory'),
  });
  await context.refresh();
  expect(said).toEqual([
    'added registry',
    'PriorityRegistry',
    'added registry, as factory',
    'added factory',
    'PriorityFactory',
  ]);
});

test("a factory post-processor's edits count, also for a later tier's processor", async () => {
  class Later {
    word = 'unset';
    postProcessBeanFactory() {
      say(this.word);
    }
  }
  const Editor = processor(FACTORY, 'Editor', 1, (factory) => {
    factory.getBeanDefinition('target').scope = 'prototype';
    factory.getBeanDefinition('later').properties = { word: 'edited' };
  });
  const context = await started([Extra, Later, Editor]);
  expect(said).toEqual(['Editor', 'edited']);
  expect(context.getBean(Target)).not.toBe(context.getBean(Target));
});

test('an earlier tier of bean post-processors sees the later ones, and not its own', async () => {
  const seen: string[] = [];
  @Order(1)
  class Watcher {
    postProcessAfterInitialization(_bean, name) {
      seen.push(name);
    }
  }
  await started([processor(BEAN, 'Rest'), Watcher, processor(BEAN, 'Peer', 2)]);
  expect(seen).toEqual(['rest']);
});

test('a static @Bean method gives a post-processor without making its class early', async () => {
  const Editor = processor(FACTORY, 'Editor');
  @Configuration()
  class Setup {
    made = say('configuration');
    @Autowired() target!: Target;
    @Bean({ type: Editor }) static editor() {
      return new Editor();
    }
  }
  await started([Setup, Target]);
  expect(said).toEqual(['Editor', 'configuration']);
});

test('a post-processor whose declared type hides it is an error, not ignored', async () => {
  @Configuration()
  class Setup {
    @Bean() static auditor(): BeanPostProcessor {
      return { postProcessAfterInitialization: (bean) => bean };
    }
  }
  expect(textOf(await failureOf(started([Setup])))).toMatchSnapshot();
});

test('so is one that has its method as a field', async () => {
  class Auditor {
    postProcessAfterInitialization = (bean) => bean;
  }
  expect((await failureOf(started([Auditor]))).code).toBe('POST_PROCESSOR_UNDECLARED');
});

test('a post-processor can use the environment bean', async () => {
  class Early {
    @Value("#{environment.getProperty('word')}") word!: string;
    postProcessBeanDefinitionRegistry() {
      say(this.word);
    }
  }
  await started([Early], { properties: { word: 'hello' } });
  expect(said).toEqual(['hello']);
});

test('a failure names the post-processor', async () => {
  const Broken = processor(FACTORY, 'Broken', undefined, () => Promise.reject(new Error('boom')));
  await expect(started([Broken])).rejects.toThrow(
    'POST_PROCESSOR_FAILED: Broken failed in postProcessBeanFactory(): boom',
  );
});
