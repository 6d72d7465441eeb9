import { createDecorator, Implements, Service, token } from '@vernal/context';
import { start } from '../context.fixture';
import { Aspect, Before, Pointcut } from '../index';

const STORE = token('store');
const Audited = createDecorator({ name: 'Audited', on: ['method'] });

class Base {
  count() {}
}
@Implements(STORE)
class Orders extends Base {
  findAll() {}
  @Audited async save() {}
}
@Service('mail$er')
class Mailer {
  findBounces() {}
  send() {}
}

async function matchedBy(pointcut) {
  const seen = [];
  @Aspect()
  class Watching {
    @Pointcut('execution(find*)') finders() {}
    @Pointcut('loop()') loop() {}
    @Before(pointcut) note(call) {
      seen.push(call.signature.name);
    }
  }
  const context = await start(Orders, Mailer, Watching);
  const [orders, mailer] = [context.getBean(Orders), context.getBean(Mailer)];
  await Promise.all([orders.count(), orders.findAll(), orders.save(), mailer.findBounces(), mailer.send()]);
  return seen.join(' ');
}

test.each([
  ['an ancestor', Pointcut.type(Base), 'count findAll save'],
  ['a token', Pointcut.type(STORE, 'find*'), 'findAll'],
  ['a whole name only', Pointcut.method('find', 'end', 'c.unt'), ''],
  ['a global expression', Pointcut.method(/^find/g), 'findAll findBounces'],
  ['a bean name', Pointcut.bean('mail$*'), 'findBounces send'],
  ['a decorator', Pointcut.decorator(Audited).or(Pointcut.decorator(Service)), 'save findBounces send'],
  ["a decorator's name", Pointcut.decorator('Audited').or(Pointcut.decorator('Service')), 'save findBounces send'],
  ['and with not', Pointcut.type(Orders).and(Pointcut.not(Pointcut.async())), 'count findAll'],
  ['a function', () => Pointcut.where(({ name }) => name.length === 4), 'save send'],
])('a pointcut matches by %s', async (_by, pointcut, expected) => {
  expect(await matchedBy(pointcut)).toBe(expected);
});

test.each([
  ['execution(* Orders.*(..))', 'count findAll save'],
  ['execution(public * find*(..))', 'findAll findBounces'],
  ['within(Base+) && !finders()', 'count save'],
  ['@annotation(Audited) || @within(Service) && finders()', 'save findBounces'],
  ['(bean(orders) or target(Mail*)) and not finders()', 'count save send'],
])('the expression %s is understood', async (expression, expected) => {
  expect(await matchedBy(expression)).toBe(expected);
});

test.each(['', 'find*', 'within(com.shop..*)', 'args(id)', '(finders()', 'finders() bean(a)', 'other()', 'loop()', 7])(
  'the expression "%s" is refused',
  async (expression) => {
    await expect(matchedBy(expression)).rejects.toMatchObject({ code: 'POINTCUT_INVALID' });
  },
);
