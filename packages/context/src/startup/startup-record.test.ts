import { contextOf, failureOf, started, turn } from '../context.fixture';
import { Autowired, Bean, Lazy, PostConstruct, Profile } from '../index';

class Pool {
  @PostConstruct() connect() {
    return turn();
  }
  afterSingletonsInstantiated() {}
}
class Orders {
  @Autowired() pool!: Pool;
}
class Reports {
  @Bean(['report', 'summary']) @Lazy make(_orders: Orders): Date {
    return new Date();
  }
  @Bean() @Profile('dev') debug() {}
}

test('each phase and bean is a timed step inside its parent', async () => {
  const { steps } = (await started([Orders, Pool])).getStartupRecord();
  const depth = (step) => (step.parentId === undefined ? 0 : 1 + depth(steps[step.parentId]));
  const outline = steps.map((step) => `${'  '.repeat(depth(step))}${step.name} ${step.tags.beanName ?? ''}`.trimEnd());
  expect(outline.join('\n')).toMatchSnapshot();
  for (const { start, end, parentId = 0 } of steps) {
    const times = [steps[parentId]!.start, start, end!, steps[parentId]!.end!];
    expect(times).toEqual(times.toSorted((a, b) => a - b));
  }
});

test('the graph, the creation order and the conditions are plain data', async () => {
  const context = await started([Orders, Pool, Reports]);
  const { beans, creationOrder, conditions } = JSON.parse(JSON.stringify(context.getStartupRecord()));
  expect(beans.filter(({ role }) => role === 'application')).toMatchObject([
    { name: 'orders', type: 'Orders', scope: 'singleton', dependencies: ['pool'] },
    { name: 'pool', dependencies: [] },
    { name: 'reports' },
    { name: 'report', aliases: ['summary'], dependencies: ['reports', 'orders'], place: { file: __filename } },
  ]);
  expect(creationOrder.slice(-3)).toEqual(['reports', 'pool', 'orders']);
  expect(conditions).toMatchObject([
    { source: 'Reports.debug()', matched: false, outcomes: [{ condition: '@Profile' }] },
  ]);
});

test('it does not grow after the start', async () => {
  const context = await started([Orders, Pool, Reports]);
  const { length } = context.getStartupRecord().steps;
  context.getBean('report');
  expect(context.getStartupRecord().steps).toHaveLength(length);
});

test('a failed step keeps the kind of its error, and not the message', async () => {
  class Leaky {
    constructor() {
      throw new Error('password hunter2');
    }
  }
  const context = contextOf([Leaky]);
  await failureOf(context.refresh());
  const record = context.getStartupRecord();
  expect(record.steps.find(({ tags }) => tags.beanName === 'leaky')!.tags.exception).toMatch(/Error$/);
  expect(JSON.stringify(record)).not.toContain('hunter2');
});
