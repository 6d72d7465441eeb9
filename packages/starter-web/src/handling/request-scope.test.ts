import { AsyncLocalStorage } from 'node:async_hooks';
import { PostConstruct, PreDestroy, Service } from '@vernal/boot';
import {
  CurrentRequest,
  GetMapping,
  HandlerInterceptor,
  PostMapping,
  RequestBody,
  RequestScope,
  RestController,
} from '../index';
import { gate, serve, webWith } from '../web.fixture';

function application(onDestroy = () => {}, wait = async () => {}) {
  @Service()
  @RequestScope()
  class Caller {
    readonly #name: string;
    constructor({ request }: CurrentRequest) {
      this.#name = request.query.name;
    }
    name() {
      return this.#name;
    }
    @PreDestroy() async leave() {
      await null;
      onDestroy(this.#name);
    }
  }
  @RestController()
  class Greetings {
    constructor(readonly caller: Caller) {}
    @PostMapping() async greet(@RequestBody() _body) {
      const before = this.caller.name();
      await wait();
      return [before, this.caller.name()];
    }
  }
  return { Caller, Greetings };
}

test('each of many overlapping requests has its own bean behind the one that a singleton holds', async () => {
  const names = Array.from({ length: 20 }, (_, index) => `n${index}`);
  const [destroyed, allIn] = [[], gate()];
  let arrived = 0;
  const wait = () => (++arrived === names.length ? allIn.open() : allIn);
  await serve(Object.values(application((name) => destroyed.push(name), wait)), async ({ call }) => {
    const answers = await Promise.all(names.map((name) => call(`/?name=${name}`, { json: 'x'.repeat(100_000) })));
    expect(answers.map(({ body }) => body)).toEqual(names.map((name) => [name, name]));
  });
  expect(destroyed.toSorted()).toEqual(names.toSorted());
});

test('an aborted request destroys its beans while the handler still waits, and logs no error', async () => {
  const [destroyed, entered] = [gate(), gate()];
  const parts = application(destroyed.open, () => (entered.open(), destroyed.then(() => new Promise(setImmediate))));
  const log = await serve(Object.values(parts), async ({ call, log }) => {
    const controller = new AbortController();
    const answer = call('/?name=gone', { json: {}, signal: controller.signal });
    await entered;
    controller.abort();
    await expect(answer).rejects.toThrow();
    expect(await destroyed).toBe('gone');
    return log;
  });
  expect(log.text).not.toMatch(/ERROR|WARN/);
});

test('afterCompletion still has the beans, which are destroyed after it', () => {
  const [trace, done] = [[], gate()];
  const { Caller, Greetings } = application(() => done.open(trace.push('destroyed')));
  @Service()
  class Audit extends HandlerInterceptor {
    constructor(private readonly caller: Caller) {
      super();
    }
    async afterCompletion() {
      await null;
      trace.push(this.caller.name());
    }
  }
  return serve([Caller, Greetings, Audit], async ({ call }) => {
    await call('/?name=Ada', { json: {} });
    await done;
    expect(trace).toEqual(['Ada', 'destroyed']);
  });
});

test('a controller can be request-scoped, and can wait in its set-up', () => {
  let made = 0;
  @RestController()
  @RequestScope()
  class Counter {
    id = 0;
    @PostConstruct() async count() {
      await null;
      this.id = ++made;
    }
    @GetMapping() get() {
      return this.id;
    }
  }
  return serve([Counter], async ({ call }) => expect([(await call('/')).body, (await call('/')).body]).toEqual([1, 2]));
});

test.each(['servlet', 'none'])('use outside a request is an error, in a %s application', (type) => {
  const { Caller, Greetings } = application();
  return webWith([Caller, Greetings, { 'spring.main.web-application-type': type }]).run((context) => {
    expect(() => context.getBean(Greetings).caller.name()).toThrow(/SCOPE_NOT_ACTIVE/);
  });
});

test('an application without such a bean never enters AsyncLocalStorage', () => {
  const run = jest.spyOn(AsyncLocalStorage.prototype, 'run');
  @RestController()
  class Plain {
    @GetMapping() get() {
      return 'plain';
    }
  }
  return serve([Plain], async ({ call }) => {
    run.mockClear();
    expect([(await call('/')).body, run.mock.calls.length]).toEqual(['plain', 0]);
    run.mockRestore();
  });
});
