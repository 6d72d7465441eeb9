import { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate as turn } from 'node:timers/promises';
import fc from 'fast-check';
import { Component, Scope } from '@vernal/context';
import { start, warnings } from '../context.fixture';
import { ConcurrencyLimit, InvocationRejectedError, Retryable } from '../index';

function limited(limit) {
  @Component()
  @Scope('prototype')
  @ConcurrencyLimit(limit)
  class Limited {
    async run(work) {
      return work();
    }
    async other(work) {
      return work();
    }
    plain(work) {
      return work();
    }
    @ConcurrencyLimit(1) async own(work) {
      return work();
    }
  }
  return Limited;
}

async function beanWith(limit) {
  const Limited = limited(limit);
  const context = await start(Limited);
  return { context, bean: context.getBean(Limited), another: context.getBean(Limited) };
}

function meter() {
  const state = {
    now: 0,
    most: 0,
    work: async () => {
      state.most = Math.max(state.most, ++state.now);
      await turn();
      state.now--;
    },
  };
  return state;
}

const never = () => new Promise(() => {});

test.each([
  [2, 2],
  ['${limit:3}', 3],
  [-1, 6],
])("a class's methods share the limit %p, and wait in order", async (limit, most) => {
  const [{ bean }, measured, order] = [await beanWith(limit), meter(), [] as number[]];
  const calls = [0, 1, 2, 3, 4, 5].map((i) => bean[i % 2 ? 'run' : 'other'](() => (order.push(i), measured.work())));
  await Promise.all(calls);
  expect([measured.most, order]).toEqual([most, [0, 1, 2, 3, 4, 5]]);
});

test("a method's own limit and another bean's are apart, and a failure frees its place", async () => {
  const { bean, another } = await beanWith(1);
  await expect(bean.run(() => Promise.reject(new Error('a')))).rejects.toThrow('a');
  expect(() => bean.plain(() => JSON.parse(''))).toThrow('JSON');
  await bean.run(() => {});
  void bean.run(never);
  expect([await bean.own(() => 1), await another.run(() => 2)]).toEqual([1, 2]);
});

test("a call that has waited runs in its own caller's context", async () => {
  const [{ bean }, storage] = [await beanWith(1), new AsyncLocalStorage()];
  const calls = ['a', 'b', 'c'].map((name) =>
    storage.run(name, () => bean.run(() => turn().then(() => storage.getStore()))),
  );
  expect(await Promise.all(calls)).toEqual(['a', 'b', 'c']);
});

test('any tree of calls from within ends, keeps to the limit, and leaves every place free', async () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.record({
      isAwaited: fc.boolean(),
      inner: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie('tree'), { maxLength: 3 })),
    }),
  }));
  const beans = [await beanWith(1), await beanWith(2), await beanWith(3)];
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 3 }), fc.array(tree, { maxLength: 4 }), async (limit, trees) => {
      const [{ bean }, measured, all] = [beans[limit - 1], meter(), [] as Promise<unknown>[]];
      const visit = ({ isAwaited, inner }) => {
        const call = bean.run(() =>
          inner.length === 0 ? measured.work() : turn().then(() => Promise.all(inner.map(visit))),
        );
        all.push(call);
        return isAwaited ? call : undefined;
      };
      trees.forEach(visit);
      while (all.length > 0) await all.pop();
      expect(measured.most).toBeLessThanOrEqual(limit);
      const after = meter();
      await Promise.all([1, 2, 3, 4].map(() => bean.run(after.work)));
      expect(after.most).toBe(limit);
    }),
  );
});

test('REJECT refuses a further call, and not one from within', async () => {
  const { bean } = await beanWith({ limit: 1, policy: 'REJECT' });
  const first = bean.run(() => turn().then(() => bean.other(() => 'inner')));
  await expect(bean.run(() => {})).rejects.toBeInstanceOf(InvocationRejectedError);
  expect(await first).toBe('inner');
});

test('a synchronous method stays so, and one that returns a promise waits once that is known', async () => {
  const [{ bean }, measured] = [await beanWith(1), meter()];
  const first = bean.run(measured.work);
  expect(bean.plain(() => 7)).toBe(7);
  await Promise.all([first, bean.plain(measured.work)]);
  expect(warnings).toEqual(['Limited.plain() has gone beyond its limit. Declare it async']);
  const later = meter();
  await Promise.all([bean.run(later.work), bean.plain(later.work), bean.plain(later.work)]);
  expect(later.most).toBe(1);
});

test('a back-off holds no place', async () => {
  @Component()
  class Both {
    @ConcurrencyLimit(1) @Retryable({ delay: '1h' }) async run(work) {
      return work();
    }
  }
  const bean = (await start(Both)).getBean(Both);
  bean.run(() => Promise.reject(new Error())).catch(() => {});
  expect(await bean.run(() => 'served')).toBe('served');
});

test('a close rejects the calls that still wait', async () => {
  const { context, bean } = await beanWith(1);
  void bean.run(never);
  const waiting = bean.run(() => 'ran').catch((error) => error.description);
  await context.close();
  expect(await waiting).toBe('Limited.run() was not called: the application ended as it waited.');
});

test.each([0, 1.5, undefined, 'many', { limit: 1, policy: 'DROP' }, { limt: 1 }])(
  '%p stops the start',
  async (limit) => {
    await expect(start(limited(limit))).rejects.toThrow('CONCURRENCY_LIMIT_INVALID: @ConcurrencyLimit on Limited ');
  },
);
