import { z } from 'zod';
import { GetMapping, PostMapping, RequestBody, RequestParam, requestParam, RestController } from '../index';
import { expectAnswers, serve } from '../web.fixture';

function taking(schema) {
  @RestController()
  class Search {
    @GetMapping({ args: [requestParam(schema)] }) get(query) {
      return query;
    }
    @PostMapping({ args: [requestParam(schema)] }) post(query) {
      return query;
    }
  }
  return Search;
}

const Filter = z
  .object({
    take: z.int().max(100).default(10),
    label: z.string(),
    tag: z.array(z.string()),
    id: z.array(z.int()),
    open: z.boolean(),
    since: z.date(),
    serial: z.bigint().transform(String),
    level: z.literal([1, 2]),
    loose: z.coerce.number(),
  })
  .partial();

test('a schema for the whole query gets each value in the type that it asks for', () =>
  expectAnswers([taking(Filter)], {
    '/?take=3&label=1999&tag=7&id=1&open=false': { take: 3, label: '1999', tag: ['7'], id: [1], open: false },
    '/?tag=a,b&tag=c&id=1&id=2&level=2': { take: 10, tag: ['a,b', 'c'], id: [1, 2], level: 2 },
    '/?since=2031-04-09&serial=9007199254740993&take=': {
      take: 10,
      since: '2031-04-09T00:00:00.000Z',
      serial: '9007199254740993',
    },
    '/?id[]=1&id[]=2': { take: 10, id: [1, 2] },
    '/?id=9007199254740993': 400,
    '/?since=2031-02-30': 400,
    '/?loose=yes': 400,
    '/?label=a&label=b': 400,
    '/?label=caf%E9': 400,
    '/?label=caf%25E9': { take: 10, label: 'caf%E9' },
  }));

test('the complaint is about the reading that came closest', () =>
  serve([taking(Filter)], async ({ call }) => {
    expect((await call('/?take=101&id=1&id=x')).body.errors).toMatchObject([
      { field: 'take', message: expect.stringMatching(/^Too big/) },
      { field: 'id[1]', message: expect.stringMatching(/expected number/) },
    ]);
  }));

test('a schema that was written for text still gets text', () => {
  const Old = z.object({
    ids: z.preprocess((text: string) => text.split(','), z.array(z.string()).max(2)),
    code: z.coerce.string().refine((code) => code !== '007'),
  });
  return expectAnswers([taking(Old)], {
    '/?ids=1,2&code=1': { ids: ['1', '2'], code: '1' },
    '/?ids=1,2,3&code=1': 400,
    '/?ids=1&code=007': 400,
  });
});

test('a schema without JSON Schema or reasons gets repeated keys as lists, and numbers if it insists', () => {
  const validate = ({ page, sort }) =>
    typeof page === 'number'
      ? { value: { page, sort } }
      : { issues: [{ message: 'No page', path: [{ key: 'page' }] }] };
  const expected = {
    '/?page=2&sort=a,desc&sort=b': { page: 2, sort: ['a,desc', 'b'] },
    '/?page=2&sort=a': { page: 2, sort: 'a' },
    '/?page=x': 400,
  };
  return expectAnswers([taking({ '~standard': { validate } })], expected);
});

test.each([
  { code: 'discriminant', expected: 'boolean' },
  { kind: 'schema', expected: 'boolean' },
])('a refusal that says %j, as those of ArkType and Valibot do, is about the type', (reason) => {
  const validate = (value) =>
    value.on === true ? { value } : { issues: [{ message: 'No', path: ['on'], ...reason }] };
  return expectAnswers([taking({ '~standard': { validate } })], { '/?on=true': { on: true } });
});

test('a list has the values of the query and the form, and of a single value the query has the say', () => {
  @RestController()
  class Named {
    @PostMapping('/named') post(@RequestParam('id', [Number]) ids, @RequestParam('take', z.int()) take) {
      return { ids, take };
    }
  }
  return serve([taking(Filter), Named], async ({ call }) => {
    const post = async (path) =>
      (await call(`${path}?id=1&take=5`, { method: 'POST', body: new URLSearchParams('id=2&id=3&take=6') })).body;
    expect([await post('/'), await post('/named')]).toEqual([
      { id: [1, 2, 3], take: 5 },
      { ids: [1, 2, 3], take: 5 },
    ]);
  });
});

test("JSON's text reaches a schema's dates and bigints", () => {
  @RestController()
  class Visits {
    @PostMapping() add(
      @RequestBody(z.object({ visits: z.array(z.object({ at: z.date(), id: z.bigint() })) })) { visits: [{ at, id }] },
    ) {
      return [at.getUTCHours(), String(id)];
    }
  }
  return serve([Visits], async ({ call }) => {
    const post = (id) => call('/', { json: { visits: [{ at: '2031-04-09T10:00:00+02:00', id }] } });
    expect([(await post('9007199254740993')).body, (await post(7)).body, (await post(0.5)).status]).toEqual([
      [8, '9007199254740993'],
      [8, '7'],
      400,
    ]);
  });
});

test('a placeholder in a name and an expression in a default are resolved', () => {
  @RestController()
  class Find {
    @GetMapping() find(@RequestParam('${find.key:term}', { defaultValue: '#{1 + 1}' }) term: number) {
      return [term];
    }
  }
  return expectAnswers([Find, { 'find.key': 'q' }], { '/?q=5': [5], '/?term=5': [2] });
});

test('a long integer in JSON reaches a bigint or a text whole, and a number only if that holds it', () => {
  class Row {
    id = 0n;
    code = '';
    mass = 0;
  }
  @RestController()
  class Rows {
    @PostMapping('/class') add(@RequestBody() { id, code, mass }: Row) {
      return [String(id), code, mass];
    }
    @PostMapping('/schema') check(@RequestBody(z.object({ id: z.bigint(), mass: z.number() })) { id, mass }) {
      return [String(id), mass];
    }
  }
  return serve([Rows], async ({ call }) => {
    const post = async (path, id, mass) => {
      const body = `{"id":${id},"code":${id},"mass":${mass}}`;
      const answer = await call(path, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
      return answer.body.errors?.[0].field ?? answer.body;
    };
    for (const id of ['9007199254740993', '1152921504606847000']) {
      expect(await post('/class', id, 2n ** 60n)).toEqual([id, id, 2 ** 60]);
      expect(await post('/schema', id, 10n ** 23n)).toEqual([id, 1e23]);
    }
    for (const path of ['/class', '/schema']) expect(await post(path, 1, '9007199254740993')).toBe('mass');
  });
});
