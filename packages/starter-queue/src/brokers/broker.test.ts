// What every broker must do.
import { Tracer } from '@vernal/boot';
import { z } from 'zod';
import { startSdk } from '#testing/open-telemetry';
import { eventually } from '#testing/redis';
import { describeEachBroker, EMPTY, EVERYTHING, gate, listener, queuesOf } from '../queues.fixture';
import { Broker } from './broker';

describeEachBroker((newRunner) => {
  const using = (Mailer, test, ...properties: string[]) =>
    newRunner()
      .withUserConfiguration(Mailer)
      .withPropertyValues(...properties)
      .run((context, log) => {
        const queues = queuesOf(context);
        const reaches = (counts) =>
          eventually(async () => expect(await queues.getCounts('mail')).toEqual({ ...EMPTY, ...counts }) ?? true);
        return test({ queues, reaches, context, log });
      });

  test('jobs arrive in order, as they were when they were sent', () => {
    const jobs = [];
    const { Mailer, seen } = listener({}, (_, job) => jobs.push(job));
    return using(Mailer, async ({ queues, reaches }) => {
      const changing = { n: 1 };
      const sent = [EVERYTHING, changing, undefined, null].map((payload) => queues.send('mail', payload));
      changing.n = 2;
      const ids = await Promise.all(sent);
      await reaches({});
      expect(seen).toStrictEqual([EVERYTHING, { n: 1 }, undefined, null]);
      expect(jobs).toMatchObject(ids.map((id) => ({ id, queue: 'mail', attempt: 1 })));
    });
  });

  test('no more run at once than the concurrency allows', () => {
    const held = gate();
    const { Mailer, seen } = listener({ concurrency: '${mail.workers:3}' }, () => held);
    return using(Mailer, async ({ queues, reaches }) => {
      for (let n = 0; n < 7; n++) await queues.send('mail', n);
      await reaches({ active: 3, waiting: 4 });
      held.open();
      await reaches({});
      expect(seen.sort()).toEqual([0, 1, 2, 3, 4, 5, 6]);
    });
  });

  test('a delayed job is not early, even if its delay is longer than a timer holds', () => {
    let arrivedAt;
    const { Mailer, seen } = listener({}, () => (arrivedAt = Date.now()));
    return using(Mailer, async ({ queues, reaches }) => {
      const sentAt = Date.now();
      await queues.send('mail', 'far', { delay: '400d' });
      await queues.send('mail', 'near', { delay: 150 });
      await reaches({ delayed: 1 });
      expect([seen, arrivedAt >= sentAt + 150]).toEqual([['near'], true]);
    });
  });

  test('a job is retried with back-off, kept as failed, and can be retried afresh or removed', () => {
    const tries = [];
    const { Mailer } = listener(
      { attempts: 4, backoff: { delay: 20, multiplier: 3, maxDelay: 100 } },
      (letter, job) => {
        tries.push([job.attempt, letter.stamps++, Date.now()]);
        // BullMQ would obey an error of this name.
        throw Object.assign(new Error('no paper'), { name: 'DelayedError' });
      },
    );
    return using(Mailer, async ({ queues, reaches, log }) => {
      const id = await queues.send('mail', { stamps: 0 });
      await reaches({ failed: 1 });
      expect([...log.text.matchAll(/again in (\d+) ms/g)].map(([, wait]) => wait)).toEqual(['20', '60', '100']);
      expect(tries[3][2] - tries[0][2]).toBeGreaterThanOrEqual(180);
      expect(await queues.getFailed('mail')).toEqual([
        {
          id,
          queue: 'mail',
          payload: { stamps: 0 },
          reason: 'DelayedError: no paper',
          attempts: 4,
          failedAt: expect.any(Date),
        },
      ]);
      expect([await queues.retryFailed('mail', 'wait'), await queues.retryFailed('mail', id)]).toEqual([false, true]);
      await reaches({ failed: 1 });
      expect(tries.map(([attempt, stamps]) => `${attempt}${stamps}`).join()).toBe('10,20,30,40,10,20,30,40');
      expect([await queues.removeFailed('mail', id), await queues.removeFailed('mail', id)]).toEqual([true, false]);
      await reaches({});
    });
  });

  test('all failed jobs can be listed in pages, and are retried once each', () => {
    const { Mailer, seen } = listener({ attempts: 1 }, () => Promise.reject(undefined));
    return using(
      Mailer,
      async ({ queues, reaches }) => {
        await Promise.all(Array.from({ length: 120 }, (_, n) => queues.send('mail', n)));
        await reaches({ failed: 120 });
        expect(await queues.getFailed('mail')).toHaveLength(100);
        expect((await queues.getFailed('mail', { offset: 5, limit: 2 })).map(({ payload }) => payload)).toEqual([5, 6]);
        expect(await queues.retryAllFailed('mail')).toBe(120);
        await reaches({ failed: 120 });
        expect(seen).toHaveLength(240);
      },
      'logging.level.vernal.queue=off',
    );
  });

  test("the listener gets its schema's output, and what cannot pass fails at once", () => {
    const schema = z.object({ to: z.string().trim(), copies: z.number().default(1) });
    const { Mailer, seen } = listener({ schema, noRetryFor: RangeError, attempts: 5 }, ({ copies }) =>
      'x'.repeat(copies),
    );
    return using(Mailer, async ({ queues, reaches }) => {
      for (const payload of [{ to: ' Ada ' }, { to: 7 }, { to: 'Lin', copies: -1 }]) await queues.send('mail', payload);
      await reaches({ failed: 2 });
      expect(seen[0]).toEqual({ to: 'Ada', copies: 1 });
      expect(await queues.getFailed('mail')).toMatchObject([
        { attempts: 1, payload: { to: 7 }, reason: expect.stringMatching(/^QUEUE_PAYLOAD_INVALID.*payload\.to: /) },
        { attempts: 1, reason: expect.stringMatching(/^RangeError/) },
      ]);
    });
  });

  test('a job of a newer format is put aside, and one without an envelope is kept as failed', () => {
    const { Mailer, seen } = listener({ attempts: 1 });
    return using(Mailer, async ({ queues, reaches, context, log }) => {
      await context.getBean(Broker).add({ id: 'new', queue: 'mail', envelope: { vernal: 2, body: 1 }, dueAt: 0 });
      await context.getBean(Broker).add({ id: 'bare', queue: 'mail', envelope: { to: 'Ada' }, dueAt: 0 });
      await reaches({ delayed: 1, failed: 1 });
      expect(await queues.getFailed('mail')).toMatchObject([{ id: 'bare', payload: { to: 'Ada' } }]);
      expect([seen, log.text]).toEqual([[], expect.stringContaining('has jobs of format 2')]);
    });
  });

  test('a stop lets the running job finish and starts no other, until the next start', () => {
    const held = gate();
    const { Mailer, seen } = listener({}, () => held);
    return using(Mailer, async ({ queues, reaches, context }) => {
      for (const n of [1, 2]) await queues.send('mail', n);
      // Redis counts a job as active before its listener has it.
      await eventually(() => seen.length === 1);
      const stopped = context.stop();
      setTimeout(held.open, 50);
      await stopped;
      expect(await queues.getCounts('mail')).toEqual({ ...EMPTY, waiting: 1 });
      await context.start();
      await reaches({});
      expect(seen).toEqual([1, 2]);
    });
  });

  test('a job that outlasts the stop is told, and handed back with its attempt unused', () => {
    const jobs = [];
    const { Mailer } = listener({ attempts: 1 }, (_, job) => {
      if (jobs.push(job) === 1) return new Promise((_, reject) => job.signal.addEventListener('abort', reject));
    });
    return using(
      Mailer,
      async ({ queues, reaches, context }) => {
        await queues.send('mail');
        await eventually(() => jobs.length);
        await context.stop();
        await reaches({ waiting: 1 });
        await context.start();
        await reaches({});
        expect(jobs.map(({ attempt, signal }) => [attempt, signal.aborted])).toEqual([
          [1, true],
          [1, false],
        ]);
      },
      'spring.lifecycle.timeout-per-shutdown-phase=50ms',
    );
  });

  test("a job's log lines carry its sender's ids, and no other's", () => {
    const { Mailer } = listener({ attempts: 1 }, () => Promise.reject(new Error('no')));
    return using(Mailer, async ({ queues, reaches, context, log }) => {
      await context.getBean(Tracer).receive({ 'x-request-id': 'order-7' }, () => queues.send('mail'));
      await queues.send('mail');
      await reaches({ failed: 2 });
      const traces = log.events.filter(({ level }) => level === 'error').map(({ trace }) => trace);
      expect(traces.map(({ traceId }) => traceId)).toEqual(['order-7', expect.stringMatching(/^[\da-f]{32}$/)]);
    });
  });

  test("with an SDK, a job's span is the child of its sending", async () => {
    const sdk = startSdk();
    const { Mailer } = listener({ attempts: 1 }, () => Promise.reject(new Error('no')));
    await using(Mailer, async ({ queues, reaches }) => {
      const id = await queues.send('mail');
      await reaches({ failed: 1 });
      const [sent, processed] = ['send mail', 'process mail'].map((name) =>
        sdk.spans().find((span) => span.name === name),
      );
      expect(processed.parentSpanContext.spanId).toBe(sent.spanContext().spanId);
      expect(processed).toMatchObject({ status: { code: 2 }, attributes: { 'messaging.message.id': id } });
    }).finally(sdk.stop);
  });
});
