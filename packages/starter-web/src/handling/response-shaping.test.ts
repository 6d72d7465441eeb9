import { Order } from '@vernal/boot';
import { z } from 'zod';
import {
  ControllerAdvice,
  ExceptionHandler,
  GetMapping,
  PathVariable,
  Res,
  ResponseBodyAdvice,
  ResponseEntity,
  RestController,
  ServerSentEvent,
} from '../index';
import { expectAnswers, named, serve, webWith } from '../web.fixture';

const User = z.object({ name: z.string() });
const ada = { name: 'Ada', passwordHash: 'h4sh' };
async function* yielding(...items) {
  yield* items;
}

@RestController()
class Users {
  @GetMapping('/one', { response: User }) one() {
    return ada;
  }
  @GetMapping('/off', { response: User, filterResponse: false }) off() {
    return ada;
  }
  @GetMapping('/entity/{status}', { response: User, responses: { 409: z.object({}) } }) entity(
    @PathVariable() status: number,
  ) {
    return ResponseEntity.status(status).body(ada);
  }
  @GetMapping('/absent', { response: User }) absent() {
    return ResponseEntity.of(undefined);
  }
  @GetMapping('/set', { response: User.array() }) set() {
    return new Set([ada]).values();
  }
  @GetMapping('/list', { response: User.array(), produces: 'application/json' }) list() {
    return yielding(ada, ada);
  }
  @GetMapping('/lines', { response: User }) lines() {
    return yielding(ada);
  }
  @GetMapping('/events', { response: User, produces: 'text/event-stream' }) events() {
    return yielding(new ServerSentEvent(ada, { id: 1 }));
  }
  @GetMapping('/sent', { response: User }) sent(@Res() reply) {
    reply.send(ada);
  }
  @GetMapping('/returned', { response: User.transform(({ name }) => name) }) returned(@Res() _reply) {
    return ada;
  }
  @GetMapping('/bytes', { response: User }) bytes() {
    return Response.json(ada);
  }
  @GetMapping('/wrong', { response: User }) wrong() {
    return { ...ada, name: 1 };
  }
  @GetMapping('/thrown', { response: User }) thrown(@Res() _reply) {
    throw new RangeError('out');
  }
  @ExceptionHandler(RangeError) handle() {
    return { handled: true };
  }
}

const FILTERING = { 'spring.mvc.filter-responses': true };

test('a response schema filters nothing unless it is asked to', () => expectAnswers([Users], { '/one': ada }));

test('a response schema filters a result in every form', () =>
  expectAnswers([Users, FILTERING], {
    '/one': { name: 'Ada' },
    '/off': ada,
    '/entity/201': { name: 'Ada' },
    '/absent': 404,
    '/set': [{ name: 'Ada' }],
    '/list': [{ name: 'Ada' }, { name: 'Ada' }],
    '/lines': '{"name":"Ada"}\n',
    '/events': 'id: 1\ndata: {"name":"Ada"}\n\n',
    '/sent': { name: 'Ada' },
    '/returned': 'Ada',
    '/bytes': 500,
    '/thrown': { handled: true },
  }));

test('an error has its own schema, and a result that does not fit is a 500 whose log names no value', () =>
  serve([Users, FILTERING], async ({ call, log }) => {
    expect(await call('/entity/409')).toMatchObject({ status: 409, headers: { 'content-length': '2' } });
    expect((await call('/wrong')).status).toBe(500);
    expect(log.text).toContain('The result of Users.wrong does not fit its response schema, in: name');
    expect(log.text).not.toContain('h4sh');
  }));

test('filterResponse without a schema stops the start', async () => {
  expect((await webWith([named({ get: { filterResponse: true } })]).runAndFail()).message).toMatch(
    /no schema to filter by/,
  );
});

test('advice sees what the filter has left, in order, and only where it applies', () => {
  @ControllerAdvice({ assignableTypes: [Users] })
  @Order(2)
  class Envelope {
    async beforeBodyWrite(body, _request, { statusCode }) {
      return { status: statusCode, data: body };
    }
  }
  @Order(1)
  class Stamp extends ResponseBodyAdvice {
    supports({ methodName }) {
      return methodName === 'one';
    }
    beforeBodyWrite(body) {
      return { ...body, stamped: true };
    }
  }
  return expectAnswers([Users, named({ other: { path: '/other' } }), Envelope, Stamp, FILTERING], {
    '/one': { status: 200, data: { name: 'Ada', stamped: true } },
    '/entity/201': { status: 201, data: { name: 'Ada' } },
    '/thrown': { status: 200, data: { handled: true } },
    '/lines': '{"name":"Ada"}\n',
    '/other': 'other',
  });
});
