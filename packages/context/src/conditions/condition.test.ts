import { contextOf, failureOf, said, say, started, textOf } from '../context.fixture';
import {
  Autowired,
  Bean,
  Component,
  Conditional,
  createDecorator,
  Implements,
  Profile,
  token,
  type Condition,
} from '../index';

class Mailer {}
const unlessMailer: Condition = {
  dependsOnBeans: true,
  matches: ({ beanFactory }) => beanFactory.getBeanNamesForType(Mailer).length === 0,
};

test.each([
  [['dev'], '', false],
  [['default'], '', true],
  [['dev'], 'dev', true],
  [['!dev'], 'dev', false],
  [['dev', 'test'], 'test', true],
  [['live & !eu'], 'live,eu', false],
  [['(dev | test) & eu'], 'test,eu', true],
])('@Profile(%j) with "%s" active: %s', async (expressions, active, isPresent) => {
  @Profile(expressions)
  class OnClass {}
  class Setup {
    @Bean() @Profile(expressions) onMethod() {}
  }
  const context = contextOf([OnClass, Setup]);
  // Profiles may be set after the classes have been registered.
  if (active) context.getEnvironment().setActiveProfiles(...active.split(','));
  await context.refresh();
  expect([context.containsBean('onClass'), context.containsBean('onMethod')]).toEqual([isPresent, isPresent]);
});

test('classes for different profiles may share a name', async () => {
  @Component('mailer')
  @Profile('dev')
  class Fake {}
  @Component('mailer')
  @Profile('!dev')
  class Real {}
  expect((await started([Fake, Real])).getBean('mailer')).toBeInstanceOf(Real);
});

test('a condition is a class, an object or a function; they are asked in order until one refuses', async () => {
  class AsClass {
    matches(_context, metadata) {
      say(`class on ${metadata.name}`);
      return true;
    }
  }
  @Conditional(AsClass, { matches: () => (say('object'), { match: true, message: '' }) })
  @Conditional(() => (say('function'), false))
  @Conditional(() => (say('never asked'), true))
  class Setup {
    @Bean() made() {}
  }
  expect((await started([Setup])).getBeanDefinitionNames()).toEqual([]);
  expect(said).toEqual(['class on Setup', 'object', 'function']);
});

test('a composed condition reads the options of its decorator', async () => {
  const OnFlag = createDecorator({
    name: 'OnFlag',
    on: ['class', 'method'],
    attributes: (flag: string) => flag,
    composes: () => [
      Conditional(({ environment }, metadata) => environment.containsProperty(metadata.getAnnotation(OnFlag)!)),
    ],
  });
  class Setup {
    @Bean() @OnFlag('a') a() {}
    @Bean() @OnFlag('b') b() {}
  }
  expect((await started([Setup], { properties: { b: 1 } })).getBeanDefinitionNames()).toEqual(['setup', 'b']);
});

describe.each(['register', 'registerBean'])('through %s', (how) => {
  const namesOf = async (...classes) => {
    const context = contextOf();
    for (const type of classes) context[how](type);
    await context.refresh();
    return context.getBeanDefinitionNames();
  };

  test('a condition about beans sees the other components, and not its own class', async () => {
    @Conditional(unlessMailer)
    class Fallback extends Mailer {}
    expect(await namesOf(Fallback)).toEqual(['fallback']);
    expect(await namesOf(Fallback, Mailer)).toEqual(['mailer']);
  });

  test('a refused class is left out', async () => {
    @Profile('dev')
    class Fake {}
    expect(await namesOf(Fake, Mailer)).toEqual(['mailer']);
  });
});

test('every definition of a refused class is left out', async () => {
  @Profile('dev')
  class Fake {}
  const context = contextOf();
  context.registerBean('one', Fake);
  context.registerBean('two', Fake);
  await context.refresh();
  expect(context.getBeanDefinitionNames()).toEqual([]);
});

test.each([
  ['throws', () => JSON.parse('')],
  ['is asynchronous', async () => true],
  ['is none', undefined],
])('a condition that %s stops the start', async (_kind, condition) => {
  @Conditional(condition as never)
  class Setup {}
  expect(await failureOf(started([Setup]))).toMatchObject({
    code: 'CONDITION_FAILED',
    message: expect.stringContaining('Setup'),
  });
});

test('a missing bean is traced to the conditions that left it out', async () => {
  const MAILER = token<Mailer>('mailer');
  @Profile('live')
  @Implements(MAILER)
  class Smtp {}
  class Setup {
    @Bean() @Implements(MAILER) @Profile('dev') fake() {}
  }
  class Signup {
    @Autowired(MAILER) mailer!: Mailer;
  }
  expect(textOf(await failureOf(started([Smtp, Setup, Signup])))).toMatchSnapshot();
});
