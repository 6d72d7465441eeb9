import { contextOf, failureOf, said, say, started } from '../context.fixture';
import {
  ApplicationContext,
  ApplicationEventPublisher,
  Autowired,
  Bean,
  BeanFactory,
  Component,
  Configuration,
  ConversionService,
  Environment,
  EventListener,
  Logger,
  MapPropertySource,
  MessageSource,
  PreDestroy,
  Primary,
  ResourceLoader,
  Scope,
  Service,
  token,
  Value,
} from '../index';

class Money {
  constructor(readonly cents: number) {}
}

describe('what a context offers its beans', () => {
  test('it, its factory and its services can be injected', async () => {
    @Component()
    class Curious {
      @Autowired() context!: ApplicationContext;
      @Autowired() factory!: BeanFactory;
      @Autowired() environment!: Environment;
      @Autowired() publisher!: ApplicationEventPublisher;
      @Autowired() messages!: MessageSource;
      @Autowired() resources!: ResourceLoader;
      @Autowired() logger!: Logger;
    }
    const context = await started([Curious]);
    const bean = context.getBean(Curious);
    expect(bean.context).toBe(context);
    expect(bean.factory).toBe(context.getBeanFactory());
    expect(bean.environment).toBe(context.getEnvironment());
    expect(bean.messages).toBe(context.getMessageSource());
    expect(bean.resources).toBe(context.getResourceLoader());
    expect(bean.logger).toMatchObject({ name: 'Curious' });
    const heard = jest.fn();
    context.addApplicationListener(heard);
    await bean.publisher.publishEvent('hello');
    expect(heard).toHaveBeenCalledWith('hello');
    for (const name of ['environment', 'messageSource', 'applicationEventMulticaster'])
      expect(context.containsBean(name)).toBe(true);
  });

  test("Aware callbacks come in Spring's order", async () => {
    class Aware {
      setApplicationContext = () => say('context');
      setMessageSource = () => say('messages');
      setApplicationEventPublisher = () => say('publisher');
      setResourceLoader = () => say('resources');
      setEmbeddedValueResolver = (resolver) => say(resolver.resolveStringValue('${word} #{1 + 1}'));
      setEnvironment = () => say('environment');
      setBeanFactory = () => say('factory');
      setBeanName = (name) => say(name);
    }
    await started([Aware], { properties: { word: 'hi' } });
    expect(said).toEqual(['aware', 'factory', 'environment', 'hi 2', 'resources', 'publisher', 'messages', 'context']);
  });

  test("the application's classes may be named as the context's own beans are", async () => {
    const Own = [class Environment {}, class MessageSource {}, class ConversionService {}];
    const context = await started(Own);
    expect(['environment', 'messageSource', 'conversionService'].map((name) => context.getType(name))).toEqual(Own);
    expect(context.getBean(Environment)).toBe(context.getEnvironment());
  });

  test('a converter that was added before the refresh is used', async () => {
    class Till {
      @Value('${float}') float!: Money;
    }
    const context = contextOf([Till], { properties: { float: '12' } });
    context
      .getBeanFactory()
      .getConversionService()
      .addConverter(Money, (text) => new Money(Number(text) * 100));
    await context.refresh();
    expect(context.getBean(Till).float).toEqual(new Money(1200));
  });

  test.each([
    ['conversionService', { type: ConversionService }, true],
    ['conversionService', {}, true],
    ['other', { type: ConversionService }, false],
  ])('a ConversionService named %s, with %j, is installed: %s', async (name, options, isInstalled) => {
    @Configuration()
    class Conversions {
      @Bean({ name, ...options }) make() {
        return new ConversionService();
      }
    }
    const context = await started([Conversions]);
    expect(context.getBeanFactory().getConversionService() === context.getBean(name)).toBe(isInstalled);
  });

  test('a MessageSource bean serves the context, also for beans that were made before it', async () => {
    class Shouting extends MessageSource {
      getMessage(code) {
        return code.toUpperCase();
      }
    }
    class Early {
      @Autowired() messages!: MessageSource;
      setMessageSource(messages) {
        this.messages = messages;
      }
      postProcessBeanFactory() {}
    }
    const context = await started([Early, Shouting]);
    expect([context.getMessage('a'), context.getBean(Early).messages.getMessage('b')]).toEqual(['A', 'B']);
  });
});

describe('registration', () => {
  test('registerBean reads the decorators, and its options outrank them', async () => {
    @Service('post')
    @Scope('prototype')
    @Primary
    class Mailer {}
    const context = contextOf();
    expect(context.registerBean(Mailer)).toBe('post');
    context.registerBean('one', Mailer, { scope: 'singleton', primary: false, aliases: ['only'] });
    await context.refresh();
    expect(context.getBean(Mailer)).not.toBe(context.getBean(Mailer));
    expect(context.getBean('only')).toBe(context.getBean('one'));
  });

  test('what is not a class is refused, with a hint at import cycles', () => {
    expect(() => contextOf([undefined!])).toThrow(/import cycle/);
    expect(() => contextOf([(() => class {})()])).toThrow(/without a name/);
  });

  test('beans are looked up only between refresh and close', async () => {
    class Plain {}
    const context = contextOf([Plain]);
    expect(() => context.getBean(Plain)).toThrow(/has not been refreshed/);
    await context.refresh();
    expect(context.getBean(Plain)).toBeInstanceOf(Plain);
    expect(() => context.register(Plain)).toThrow(/has been refreshed/);
    expect(() => context.scan('.')).toThrow(/has been refreshed/);
    await context[Symbol.asyncDispose]();
    expect(() => context.getBean(Plain)).toThrow(/is closed/);
    await expect(context.getBeanAsync(Plain)).rejects.toMatchObject({ code: 'CONTEXT_STATE_INVALID' });
  });

  test('a class that comes after the configuration has been read is refused, not half registered', async () => {
    class Late {
      setApplicationContext(context) {
        context.register(class Extra {});
      }
    }
    expect((await failureOf(started([Late]))).message).toMatch(/cannot take more classes[^]*registerBean/);
  });

  test('two contexts share nothing', async () => {
    @Configuration()
    class Shared {
      @Bean() money(): Money {
        return new Money(1);
      }
    }
    const [a, b] = await Promise.all([started([Shared]), started([Shared])]);
    expect(a.getBean(Shared).money()).toBe(a.getBean(Money));
    expect(a.getBean(Money)).not.toBe(b.getBean(Money));
  });
});

describe('a child context', () => {
  @Component()
  class Pool {
    @PreDestroy() close() {
      say('pool closed');
    }
    @EventListener(String) hear(text) {
      say(`parent hears ${text}`);
    }
  }
  @Component()
  class Orders {
    constructor(
      readonly pool: Pool,
      readonly context: ApplicationContext,
      @Value('${a} ${b}') readonly text: string,
    ) {}
    @EventListener(String) hear(text) {
      say(`child hears ${text}`);
    }
  }
  const family = async (classes = [Orders]) => {
    const parent = await started([Pool], { properties: { a: 'old', b: 'old' } });
    const child = contextOf(classes, { parent });
    child
      .getEnvironment()
      .getPropertySources()
      .addFirst(new MapPropertySource('own', { b: 'new' }));
    await child.refresh();
    return { parent, child };
  };

  test("it sees its parent's beans and properties, and not the other way round", async () => {
    const { parent, child } = await family();
    const orders = child.getBean(Orders);
    expect(orders.pool).toBe(parent.getBean(Pool));
    expect(orders.context).toBe(child);
    expect(orders.text).toBe('old new');
    expect(child.getParent()).toBe(parent);
    expect([child.containsBean('pool'), child.containsLocalBean('pool'), parent.containsBean('orders')]).toEqual([
      true,
      false,
      false,
    ]);
  });

  test('its events go up, and none come down', async () => {
    const { parent, child } = await family();
    await child.publishEvent('up');
    await parent.publishEvent('down');
    expect(said).toEqual(['child hears up', 'parent hears up', 'parent hears down']);
  });

  test('closing it leaves the parent alone', async () => {
    const { parent, child } = await family();
    await child.close();
    expect(said).toEqual([]);
    expect(parent.isActive()).toBe(true);
  });

  test('its post-processors get its own environment', async () => {
    @Component()
    class Early {
      constructor(readonly environment: Environment) {}
      postProcessBeanFactory() {}
    }
    const { child } = await family([Early]);
    expect(child.getBean(Early).environment).toBe(child.getEnvironment());
  });

  test("its bean hides the parent's of the same name", async () => {
    const LIMIT = token<number>('limit');
    const parent = contextOf();
    parent.registerSingleton(LIMIT, 1);
    await parent.refresh();
    const child = contextOf([], { parent });
    child.registerSingleton(LIMIT, 2);
    await child.refresh();
    expect([parent.getBean(LIMIT), child.getBean(LIMIT)]).toEqual([1, 2]);
  });

  test("its services are its own, whatever the parent's are named", async () => {
    class Texts extends MessageSource {
      getMessage(code) {
        return `text for ${code}`;
      }
    }
    class Reader {
      @Autowired() messages!: MessageSource;
    }
    const child = await started([Reader], { parent: await started([Texts]) });
    expect(child.getBean(Reader).messages).toBe(child.getMessageSource());
    expect(child.getMessage('a')).toBe('text for a');
  });
});
