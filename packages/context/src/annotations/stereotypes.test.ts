import { started } from '../context.fixture';
import {
  Bean,
  Component,
  Configuration,
  createDecorator,
  createStereotype,
  findAnnotatedMethods,
  findAnnotation,
  Order,
  Repository,
  Scope,
  Service,
} from '../index';

class Clock {}

test.each([Component, Service, Repository, Configuration])(
  'a stereotype works bare, called, named and with inject (%#)',
  async (Stereotype) => {
    @Stereotype
    class Bare {}
    @Stereotype()
    class URLCache {}
    @Stereotype('other')
    class Named {}
    @Stereotype({ name: 'last', inject: [Clock] })
    class Injected {
      constructor(readonly clock: unknown) {}
    }
    const context = await started([Bare, URLCache, Named, Injected, Clock]);
    expect(context.getBeanNamesForAnnotation(Component)).toEqual(['bare', 'URLCache', 'other', 'last']);
    expect(context.getBean(Injected).clock).toBe(context.getBean(Clock));
  },
);

test("a stereotype of one's own carries options and other decorators, and its beans can be found", async () => {
  const Job = createStereotype<{ queue?: string }>('Job', () => [Scope('prototype')]);
  const Nightly = createDecorator({ name: 'Nightly', on: ['class'], composes: () => [Job({ queue: 'night' })] });
  @Job({ name: 'mail', queue: 'fast', inject: [Clock] })
  class Mailing {
    constructor(readonly clock: unknown) {}
  }
  @Nightly
  class Backup {}
  const context = await started([Mailing, Backup, Clock]);
  const jobs = context.getBeansWithAnnotation(Job);
  expect([...jobs.keys()].map((name) => context.findAnnotationOnBean(name, Job)?.queue)).toEqual(['fast', 'night']);
  expect(jobs.get('mail')).toEqual(new Mailing(new Clock()));
  expect(context.isPrototype('backup')).toBe(true);
});

test("a method decorator of one's own can stand for @Bean, and marked methods can be found", async () => {
  const Fresh = createDecorator({ name: 'Fresh', on: ['method'], composes: () => [Bean(), Scope('prototype')] });
  class Setup {
    @Fresh clock(): Clock {
      return new Clock();
    }
    other() {}
  }
  const context = await started([Setup]);
  expect(context.getBean(Clock)).not.toBe(context.getBean(Clock));
  expect(context.getBeanNamesForAnnotation(Fresh)).toEqual(['clock']);
  expect(findAnnotatedMethods(Setup, Fresh).map(({ member }) => member)).toEqual(['clock']);
});

test('a decorator that is written outranks one that is composed, wherever it stands', async () => {
  const Job = createStereotype('Job', () => [Scope('prototype'), Order(1)]);
  @Job()
  @Scope('singleton')
  @Order(2)
  class Single {}
  expect((await started([Single])).isSingleton('single')).toBe(true);
  expect(findAnnotation(Single, Order)).toBe(2);
});

test("a subclass does not take its parent's name or scope", async () => {
  @Service('parent')
  @Scope('prototype')
  class Parent {}
  @Service()
  class Child extends Parent {}
  expect((await started([Parent, Child])).isSingleton('child')).toBe(true);
});
