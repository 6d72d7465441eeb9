import { Bean, ConditionalOnProperty, Configuration, Service } from '@vernal/boot';
import { call, EXPOSE_ALL, plain, STACKS, standalone } from '../actuator.fixture';

@Service()
class Orders {}

@Configuration()
class Shop {
  @Bean({ name: ['till', 'checkout'], type: Map, inject: [Orders] })
  @ConditionalOnProperty('shop.till', { matchIfMissing: true })
  till() {
    return new Map();
  }

  @Bean({ type: Set })
  @ConditionalOnProperty('shop.cafe')
  cafe() {
    return new Set();
  }
}

const runner = standalone
  .withUserConfiguration(Orders, Shop)
  .withPropertyValues(EXPOSE_ALL, 'spring.application.name=shop');

test('describes the beans', () =>
  runner.run(async (context) => {
    expect((await call(context, '/beans')).body.contexts.shop.beans.till).toEqual({
      aliases: ['checkout'],
      scope: 'singleton',
      type: 'Map',
      resource: __filename,
      dependencies: ['shop', 'orders'],
    });
  }));

test('keeps a parent apart from a child of the same id', () =>
  plain.withUserConfiguration(Orders).run((parent) =>
    standalone
      .withParent(parent)
      .withPropertyValues(EXPOSE_ALL)
      .run(async (context) => {
        const { contexts } = (await call(context, '/beans')).body;
        expect(contexts[contexts.application.parentId].beans).toHaveProperty('orders');
        expect(contexts.application.beans).not.toHaveProperty('orders');
      }),
  ));

test('reports the conditions', () =>
  runner.run(async (context) => {
    const condition = '@ConditionalOnProperty';
    expect((await call(context, '/conditions')).body.contexts.shop).toMatchObject({
      positiveMatches: { 'Shop#till': [{ condition, message: 'shop.till is not set' }] },
      negativeMatches: { 'Shop#cafe': { notMatched: [{ condition, message: 'shop.cafe is not set' }], matched: [] } },
      unconditionalClasses: ['ActuatorAutoConfiguration'],
    });
  }));

test('gives the steps of the start', () =>
  runner.run(async (context) => {
    const { startTime, events } = (await call(context, '/startup', { method: 'POST' })).body.timeline;
    const tags = [
      { key: 'beanName', value: 'orders' },
      { key: 'beanType', value: 'Orders' },
    ];
    expect(events).toContainEqual({
      startTime: expect.any(String),
      endTime: expect.any(String),
      duration: expect.stringMatching(/^PT\d+\.\d+S$/),
      startupStep: { id: expect.any(Number), parentId: expect.any(Number), name: 'spring.beans.instantiate', tags },
    });
    expect(events.filter((event) => event.startTime < startTime)).toEqual([]);
  }));

test.each(STACKS)('lists the routes of %s', (name, stack) =>
  stack.withPropertyValues(EXPOSE_ALL).run(async (context) => {
    const { dispatcherHandlers, dispatcherServlets } = (await call(context, '/mappings')).body.contexts.application
      .mappings;
    const routes = name === 'starter-webflux' ? dispatcherHandlers.webHandler : dispatcherServlets.dispatcherServlet;
    expect(routes.find(({ predicate }) => predicate === '{[/actuator/health/**]}').details).toMatchObject({
      requestMappingConditions: { methods: [], patterns: ['/actuator/health/**'] },
    });
  }),
);
