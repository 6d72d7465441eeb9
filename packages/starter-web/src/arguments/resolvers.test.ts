import { Duration } from '@vernal/boot';
import { z } from 'zod';
import {
  CookieValue,
  cookieValue,
  DeleteMapping,
  GetMapping,
  httpRequest,
  PathVariable,
  pathVariable,
  PostMapping,
  requestBody,
  RequestBody,
  RequestHeader,
  requestHeader,
  RequestParam,
  requestParam,
  RestController,
} from '../index';
import { serve, webWith } from '../web.fixture';

enum Shelf {
  Fiction = 'fiction',
  Poetry = 'poetry',
}

class Order {
  title = '';
  copies = 1;
  total() {
    return this.copies * 2;
  }
}

const Book = z.object({ title: z.string().min(1), authors: z.array(z.object({ name: z.string() })).default([]) });
const Free = z.string().refine(async (name) => name !== 'taken', 'Taken');

@RestController()
class Inputs {
  @GetMapping('/typed/{id}/:flag')
  typed(
    @PathVariable() id: number,
    @PathVariable('flag') on: boolean,
    @RequestParam('at') at: Date,
    @RequestParam wait: Duration,
  ) {
    return [id, on, at.getUTCFullYear(), wait.toMillis()];
  }

  @GetMapping('/optional')
  optional(
    @RequestParam('a') a = 7,
    @RequestParam('b', { required: false }) b: number,
    @RequestParam({ name: 'c', defaultValue: '${page.size:20}' }) c: number,
    @RequestParam('d', Shelf, { defaultValue: 'poetry' }) d: Shelf,
  ) {
    return { a, b, c, d };
  }

  @GetMapping('/lists')
  lists(@RequestParam('id', [Number]) ids: number[], @RequestParam() all: Map<string, string>) {
    return { ids, keys: [...all.keys()] };
  }

  @GetMapping('/who')
  who(@RequestHeader() xClientId: number, @CookieValue('session') session: string) {
    return [xClientId, session];
  }

  @GetMapping('/schemas')
  schemas(
    @RequestParam('n', z.number().max(5)) n: number,
    @RequestParam(
      's',
      z
        .string()
        .transform((text) => text.length)
        .default(0),
    )
    s: number,
  ) {
    return [n, s];
  }

  @GetMapping('/whole')
  whole(@RequestParam(z.object({ page: z.coerce.number(), name: Free })) query) {
    return query;
  }

  @PostMapping('/books')
  book(@RequestParam('dry') dry = false, @RequestBody(Book) book) {
    return { dry, book };
  }

  @PostMapping('/orders')
  order(@RequestBody() order: Order) {
    return [order instanceof Order, order.total()];
  }

  @PostMapping('/text')
  text(@RequestBody() text: string) {
    return { text };
  }

  @PostMapping('/bytes')
  bytes(@RequestBody(Buffer) bytes) {
    return [...bytes];
  }

  @PostMapping('/form')
  form(@RequestParam('n') n: number) {
    return { n };
  }

  @DeleteMapping('/books')
  remove(@RequestBody({ required: false }) body) {
    return { isAbsent: body === undefined };
  }

  @PostMapping('/listed/{id}', {
    args: [
      pathVariable('id', Number),
      requestParam('q'),
      requestHeader('X-N', Number),
      cookieValue('c', String, { required: false }),
      requestBody([Number]),
      httpRequest(),
    ],
  })
  listed(id, q, n, c, body, request) {
    return [id, q, n, c, body, request.method];
  }
}

const fieldsOf = ({ status, body }) => [status, ...body.errors.map((error) => `${error.in} ${error.field}`)];
const post = (type, body) => ({ method: 'POST', headers: { 'content-type': type }, body });

test('text is converted to the type of its parameter', () =>
  serve([Inputs], async ({ call }) => {
    expect((await call('/typed/42/yes?at=2031-04-09&wait=2s')).body).toEqual([42, true, 2031, 2000]);
    expect((await call('/lists?id=1&id=2&x=')).body).toEqual({ ids: [1, 2], keys: ['id', 'x'] });
    expect((await call('/lists?id=3,4')).body.ids).toEqual([3, 4]);
    expect((await call('/lists?id[]=5')).body.ids).toEqual([5]);
    expect((await call('/who', { headers: { 'X-Client-Id': '5', cookie: 'a=1; session=x%20y' } })).body).toEqual([
      5,
      'x y',
    ]);
  }));

test('one 400 names every field that is bad or missing', () =>
  serve([Inputs], async ({ call }) => {
    const response = await call('/typed/abc/yes?wait=1s&wait=2s');
    expect(response.headers['content-type']).toMatch(/^application\/problem\+json/);
    expect(response.body).toMatchSnapshot();
    expect(fieldsOf(await call('/who'))).toEqual([400, 'header x-client-id', 'cookie session']);
    expect(fieldsOf(await call('/optional?d=drama'))).toEqual([400, 'query d']);
  }));

test('a missing or empty value gives way to a default', () =>
  serve([Inputs, { 'page.size': 50 }], async ({ call }) => {
    expect((await call('/optional?a=&c=')).body).toEqual({ a: 7, c: 50, d: 'poetry' });
    expect((await call('/optional?a=1&b=2&c=3&d=fiction')).body).toEqual({ a: 1, b: 2, c: 3, d: 'fiction' });
  }));

test('a schema may be written for the text or for the converted value, and may wait', () =>
  serve([Inputs], async ({ call }) => {
    expect((await call('/schemas?n=3&s=four')).body).toEqual([3, 4]);
    expect((await call('/schemas?n=3')).body).toEqual([3, 0]);
    expect((await call('/schemas?n=6')).body.detail).toMatch(/^n: Too big/);
    expect((await call('/schemas')).body.detail).toBe('n: Required');
    expect((await call('/whole?page=2&name=free&other=1')).body).toEqual({ page: 2, name: 'free' });
    expect((await call('/whole?page=2&name=taken')).body.detail).toBe('name: Taken');
  }));

test('a body is replaced by the output of its schema, or refused by field', () =>
  serve([Inputs], async ({ call }) => {
    expect((await call('/books', { json: { title: 'Emma', admin: true } })).body.book).toEqual({
      title: 'Emma',
      authors: [],
    });
    expect(fieldsOf(await call('/books?dry=x', { json: { title: '', authors: [{}] } }))).toEqual([
      400,
      'query dry',
      'body title',
      'body authors[0].name',
    ]);
    expect((await call('/books', { method: 'POST' })).body.detail).toBe('body: Required');
    expect((await call('/books', post('application/json', '{'))).body.detail).toBe('body: Expected valid JSON');
    expect((await call('/books', post('application/json', '{"__proto__":{}}'))).status).toBe(400);
    const many = await call('/books', { json: { title: 'x', authors: Array(500).fill({}) } });
    expect([many.body.errors.length, many.body.detail]).toEqual([50, expect.stringMatching(/and 497 more$/)]);
  }));

test('a body becomes an instance of its class, whose methods a client cannot replace', () =>
  serve([Inputs], async ({ call }) => {
    expect((await call('/orders', { json: { copies: 4, total: 0 } })).body).toEqual([true, 8]);
    expect(fieldsOf(await call('/orders', { json: { copies: 'many' } }))).toEqual([400, 'body copies']);
    expect((await call('/orders', { json: [] })).body.detail).toBe('body: Expected an object');
  }));

test('a string or a Buffer gets the body as it was sent', () =>
  serve([Inputs], async ({ call }) => {
    expect((await call('/text', post('application/json', '{ "a" :1}'))).body).toEqual({ text: '{ "a" :1}' });
    expect((await call('/text', post('text/csv; charset=latin1', Buffer.from([0xe9])))).body).toEqual({ text: 'é' });
    expect((await call('/text', post('text/csv', Buffer.from([0xe9])))).status).toBe(400);
    expect((await call('/bytes', post('image/png', Buffer.from([0, 255])))).body).toEqual([0, 255]);
  }));

test('every JSON type is read, and an empty JSON body is no body, where Fastify refuses both', () =>
  serve([Inputs], async ({ call }) => {
    expect((await call('/books', post('application/merge-patch+json; charset=utf-8', '{"title":"x"}'))).status).toBe(
      200,
    );
    expect((await call('/books', { ...post('application/json'), method: 'DELETE' })).body).toEqual({ isAbsent: true });
  }));

test('a form fills request parameters, and is no stand-in for JSON', () =>
  serve([Inputs], async ({ call }) => {
    const form = 'application/x-www-form-urlencoded';
    expect((await call('/form', post(form, `${'x=1&'.repeat(1500)}n=3`))).body).toEqual({ n: 3 });
    for (const type of [form, 'text/plain', 'application/xml']) {
      expect((await call('/books', post(type, 'title=x'))).status).toBe(415);
    }
  }));

test('args binds a method that has no parameter decorators and no emitted types', () =>
  serve([Inputs], async ({ call }) => {
    const { body } = await call('/listed/1?q=2', { json: [4], headers: { 'x-n': '3' } });
    expect(body).toEqual([1, '2', 3, null, [4], 'POST']);
    expect(fieldsOf(await call('/listed/1?q=', { json: [4, {}], headers: { 'x-n': '3' } }))).toEqual([400, 'body [1]']);
  }));

test('a type without a converter, or a default that does not convert, stops the start', async () => {
  @RestController()
  class NoConverter {
    @GetMapping() find(@RequestParam('order') _order: Order) {}
  }
  @RestController()
  class BadDefault {
    @GetMapping() find(@RequestParam('n', { defaultValue: 'ten' }) _n: number) {}
  }
  expect((await webWith([NoConverter]).runAndFail()).message).toMatch(/takes "order" as Order, which nothing converts/);
  expect((await webWith([BadDefault]).runAndFail()).message).toMatch(/default for "n" that does not fit/);
});
