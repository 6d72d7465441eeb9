import { Component, createDecorator, Order, Ordered, Scope } from '@vernal/context';
import { start } from '../context.fixture';
import { After, AfterReturning, AfterThrowing, Around, Aspect, Before, Pointcut } from '../index';

let seen: unknown[];
beforeEach(() => (seen = []));

class Till {
  #total = 0;

  add(amount: number) {
    if (amount < 0) throw new Error('negative');
    return (this.#total += amount);
  }

  addTwice(amount: number) {
    this.add(amount);
    return this.add(amount);
  }

  async addLater(amount: number) {
    await new Promise(setImmediate);
    if (amount < 0) throw new Error('negative');
    seen.push('body');
    return amount;
  }
}

const till = (...aspects) => start(Till, ...aspects).then((context) => context.getBean(Till));
const adding = Pointcut.type(Till, 'add', 'addLater');

@Aspect()
class Everything {
  @AfterThrowing(adding) failed(_call, error) {
    seen.push(`threw ${error.message}`);
  }
  @AfterReturning({ pointcut: adding }) returned(_call, result) {
    seen.push(`returned ${result}`);
  }
  @After(adding) after() {
    seen.push('after');
  }
  @Before(adding) before(call) {
    seen.push(`before ${call} ${call.getArgs()}`);
  }
  @Around(adding) around(call) {
    seen.push('around');
    return call.proceed();
  }
}

test("the five kinds run in Spring's order, and a synchronous method stays synchronous", async () => {
  const bean = await till(Everything);
  expect(bean.add(2)).toBe(2);
  expect(() => bean.add(-1)).toThrow('negative');
  expect(seen).toEqual([
    ...['around', 'before Till.add() 2', 'returned 2', 'after'],
    ...['around', 'before Till.add() -1', 'threw negative', 'after'],
  ]);
});

test('advice on an async method sees how it settled', async () => {
  const bean = await till(Everything);
  expect(await bean.addLater(3)).toBe(3);
  expect(seen.slice(2)).toEqual(['body', 'returned 3', 'after']);
  await expect(bean.addLater(-1)).rejects.toThrow('negative');
  expect(seen.slice(-2)).toEqual(['threw negative', 'after']);
});

test('calls through this are advised, and the class and its other methods are untouched', async () => {
  const bean = await till(Everything);
  expect(bean.addTwice(2)).toBe(4);
  expect(seen.filter((step) => step === 'around')).toHaveLength(2);
  expect(bean.addTwice).toBe(Till.prototype.addTwice);
  expect([bean.add.name, bean.add.length, Object.keys(bean)]).toEqual(['add', 1, []]);
  seen = [];
  new Till().add(1);
  (await till()).add(1);
  expect(seen).toEqual([]);
});

test('around advice can change the arguments, proceed again and change the result', async () => {
  @Aspect
  class Doubling {
    @Around(Pointcut.method('add')) twice(call) {
      call.proceed([10]);
      return -call.proceed();
    }
  }
  expect((await till(Doubling)).add(1)).toBe(-11);
});

test('advice and the method get exactly the arguments that were passed', async () => {
  class Echo {
    echo(...args) {
      return args;
    }
  }
  @Aspect()
  class Both {
    @Around(Pointcut.type(Echo)) both(call) {
      return [call.args, call.proceed()];
    }
  }
  const bean = (await start(Echo, Both)).getBean(Echo);
  for (const args of [[], [undefined], [1, 2], [1, 2, 3]]) expect(bean.echo(...args)).toEqual([args, args]);
});

test('async advice on an async method is awaited', async () => {
  @Aspect()
  class Slow {
    @Before(Pointcut.async()) @AfterReturning(Pointcut.async()) async wait() {
      for (let i = 0; i < 3; i++) await new Promise(setImmediate);
      seen.push('advice');
    }
  }
  await (await till(Slow)).addLater(1);
  expect(seen).toEqual(['advice', 'body', 'advice']);
});

test('an async method gives a promise even when advice throws or answers at once', async () => {
  @Aspect()
  class Guard {
    @Around(Pointcut.async()) guard({ args: [amount] }) {
      if (amount > 9) throw new Error('too much');
      return 'cached';
    }
  }
  const bean = await till(Guard);
  await expect(bean.addLater(10)).rejects.toThrow('too much');
  await expect(bean.addLater(1)).resolves.toBe('cached');
});

test.each([Before, Around])('advice that would make a synchronous method async is refused (%#)', async (Advice) => {
  @Aspect()
  class Waiting {
    @Advice(adding) async wait(call) {
      return Advice === Around ? call.proceed() : Promise.reject(new Error('denied'));
    }
  }
  const bean = await till(Waiting);
  expect(() => bean.add(1)).toThrow(/ADVICE_ASYNC: Waiting.wait\(\) .* Till.add\(\)/);
});

test('the aspect with the lowest order is outermost', async () => {
  const wrap = (name, call) => `${name}(${call.proceed()})`;
  @Aspect()
  class Last {
    @Around(adding) run(call) {
      return wrap('last', call);
    }
  }
  @Aspect()
  @Order(2)
  class Second {
    @Around(adding) run(call) {
      return wrap('second', call);
    }
  }
  @Aspect()
  class First extends Ordered {
    getOrder = () => 1;
    @Around(adding) run(call) {
      return wrap('first', call);
    }
  }
  expect((await till(Last, Second, First)).add(1)).toBe('first(second(last(1)))');
});

test("a join point gives the bean and a decorator's attributes", async () => {
  const Audited = createDecorator({ name: 'Audited', on: ['class', 'method'], attributes: (what: string) => what });
  @Audited('any')
  class Safe {
    @Audited('opening') open() {}
    shut() {}
  }
  @Aspect()
  @Component('auditor')
  class Audit {
    @Before(Pointcut.decorator(Audited)) note(call) {
      seen.push(call.getAnnotation(Audited), call.getTarget(), call.getSignature().getName());
    }
  }
  const context = await start(Safe, Audit);
  const safe = context.getBean(Safe);
  safe.open();
  safe.shut();
  expect(seen).toEqual(['opening', safe, 'open', 'any', safe, 'shut']);
  expect(context.getBean('auditor')).toBeInstanceOf(Audit);
});

test('bad pointcuts and a prototype aspect are reported together at the start', async () => {
  @Aspect()
  class Mistaken {
    @Before('execution(* com.shop.Till.add(int))') java() {}
    @Before(() => Pointcut.type(undefined)) cyclic() {}
  }
  @Aspect()
  @Scope('prototype')
  class Many {}
  const { errors } = await start(Mistaken, Many).catch((error) => error);
  expect(errors.map(({ code, description }) => `${code}: ${description}`)).toMatchSnapshot();
});

test("advice takes Spring's `returning` and `throwing`, and gets the outcome as its second argument", async () => {
  @Aspect()
  class Spelled {
    @AfterReturning({ pointcut: adding, returning: 'total' }) returned(_call, total) {
      seen.push(total);
    }
    @AfterThrowing({ pointcut: adding, throwing: 'error' }) failed(_call, error) {
      seen.push(error.message);
    }
  }
  const advised = await till(Spelled);
  advised.add(2);
  expect(() => advised.add(-1)).toThrow('negative');
  expect(seen).toEqual([2, 'negative']);
});
