import { contextOf, failureOf, said, say, started, textOf, turn } from '../context.fixture';
import {
  Bean,
  Component,
  Conditional,
  Configuration,
  createDecorator,
  DeferredImportSelector,
  Environment,
  Import,
  Order,
  Profile,
  type AnnotationMetadata,
} from '../index';

const namesOf = async (classes, options?) => (await started(classes, options)).getBeanDefinitionNames();

class A {}
class B {}
@Configuration()
class Mail {
  @Bean() mailer() {
    return {};
  }
}

test('the order is: registered classes, imports as given, @Bean methods, registrars, deferred imports', async () => {
  class Last {}
  class Deferred extends DeferredImportSelector {
    selectImports = () => [Last];
  }
  class Registrar {
    registerBeanDefinitions(_importing, registry) {
      registry.registerBean('fromRegistrar', A);
    }
  }
  @Import(new Deferred(), Registrar, B, Mail)
  @Import([A])
  class First {
    @Bean() own() {}
  }
  class Second {
    @Bean() later() {}
  }
  expect((await namesOf([First, Second])).join(' ')).toBe('first second b mail mailer a own fromRegistrar later last');
});

test('a class counts once, whichever ways lead to it', async () => {
  @Import(Mail, A, B)
  class One {}
  @Import(Mail, A, B, One)
  class Two {}
  const context = contextOf([One, Two, One, A]);
  context.registerBean(B, { scope: 'prototype' });
  context.registerBean(Mail);
  context.register(Mail);
  await context.refresh();
  expect(context.getBeanDefinitionNames()).toEqual(['one', 'two', 'a', 'b', 'mail', 'mailer']);
  expect(context.isPrototype('b')).toBe(true);
});

test('classes may import each other, through a function', async () => {
  @Import(() => Egg)
  class Hen {}
  @Import(Hen)
  class Egg {}
  expect(await namesOf([Hen])).toEqual(['hen', 'egg']);
});

test("a superclass's imports count", async () => {
  @Import(Mail)
  class Base {}
  class Child extends Base {}
  expect(await namesOf([Child])).toEqual(['child', 'mail', 'mailer']);
});

test('an import is left out with its importer, unless another wants it', async () => {
  @Import(A, B)
  @Conditional({ dependsOnBeans: true, matches: () => false })
  class Refused {}
  @Import(Mail)
  @Profile('never')
  class Inactive {}
  @Import(B)
  class Allowed {}
  expect(await namesOf([Refused, Inactive, Allowed])).toEqual(['allowed', 'b']);
});

test('an import that was left out can still be wanted in a later round', async () => {
  @Import(Mail)
  @Conditional({ dependsOnBeans: true, matches: () => false })
  class Refused {}
  @Import(Mail)
  class Allowed {}
  class Adder {
    postProcessBeanDefinitionRegistry(registry) {
      registry.registerBean(Allowed);
    }
  }
  expect(await namesOf([Refused, Adder])).toEqual(['adder', 'allowed', 'mail', 'mailer']);
});

test('deferred selectors are asked last, in @Order, and their classes give way on names', async () => {
  const selecting = (type) =>
    class extends DeferredImportSelector {
      selectImports() {
        return [type];
      }
    };
  @Order(2)
  class Late extends selecting(B) {}
  @Order(1)
  class Early extends selecting(class A {}) {}
  @Import(Late, Early, A)
  class App {}
  expect(await namesOf([App])).toEqual(['app', 'a', 'a#2', 'b']);
});

describe('an @EnableX decorator', () => {
  class Selector {
    environment!: Environment;
    setEnvironment(environment: Environment) {
      this.environment = environment;
    }
    async selectImports(importing: AnnotationMetadata) {
      await turn();
      say(`selector: ${importing.getAnnotation(EnableCaching)!.size} ${this.environment.getProperty('mode')}`);
      return [Caching, Registrar];
    }
  }
  class Registrar {
    async registerBeanDefinitions(importing: AnnotationMetadata, registry) {
      await turn();
      say(`registrar: ${importing.name}`);
      registry.registerBean(Mail);
    }
  }
  @Configuration()
  class Caching {
    size = 0;
    setImportMetadata(importing: AnnotationMetadata) {
      this.size = importing.getAnnotation(EnableCaching)!.size;
    }
    afterPropertiesSet() {
      say(`init: ${this.size}`);
    }
    @Bean() cache() {
      return { size: this.size };
    }
  }
  const EnableCaching = createDecorator({
    name: 'EnableCaching',
    on: ['class'],
    attributes: (size = 10) => ({ size }),
    composes: () => [Import(Selector)],
  });

  test('its selector, registrar and configuration read its options', async () => {
    @EnableCaching(5)
    @Import(Selector)
    class App {}
    const context = await started([App], { properties: { mode: 'fast' } });
    expect(said).toEqual(['selector: 5 fast', 'registrar: App', 'init: 5']);
    expect(context.getBean('cache')).toEqual({ size: 5 });
    expect(context.containsBean('mailer')).toBe(true);
  });

  test('it works bare, and inside another', async () => {
    const Shop = createDecorator({ name: 'Shop', on: ['class'], composes: () => [Component(), EnableCaching] });
    @Shop
    class App {}
    expect((await started([App])).getBean('cache')).toEqual({ size: 10 });
  });
});

class Throws {
  selectImports() {
    throw new Error('boom');
  }
}
class Forgets {
  selectImports() {}
}
class Injected {
  constructor(readonly environment: Environment) {}
  registerBeanDefinitions() {}
}

test.each([
  ['undefined', undefined],
  ['a name', 'Mail'],
  ['a selector that throws', Throws],
  ['a selector that returns nothing', Forgets],
  ['a registrar with parameters', Injected],
])('importing %s is explained', async (_kind, imported) => {
  @Import(imported as never)
  class App {}
  expect(textOf(await failureOf(started([App])))).toMatchSnapshot();
});
