import { Type } from 'class-transformer';
import { IsEmail, IsEnum, IsInt, IsOptional, Length, Matches, Max, ValidateNested } from 'class-validator';
import { z } from 'zod';
import {
  DeleteMapping,
  GetMapping,
  ModelAttribute,
  MultipartFile,
  OpenApiCustomizer,
  PathVariable,
  PostMapping,
  RequestBody,
  RequestMapping,
  RequestParam,
  RequestPart,
  RestController,
} from '../index';
import { named, serve, webWith } from '../web.fixture';

const ON = { 'springdoc.api-docs.enabled': true };
const documentOf = (...parts) => serve([...parts, ON], async ({ call }) => (await call('/v3/api-docs')).body);
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const json = (schema) => ({ 'application/json': { schema } });

test('a named schema is there once, and a second time only if it takes other values than it gives', async () => {
  const Keeper = z.object({ name: z.string(), since: z.date(), badge: z.bigint() }).meta({ id: 'Keeper' });
  const Food = z.object({ grams: z.int().default(1) }).meta({ id: 'Food' });
  const Pen = z
    .object({
      keeper: Keeper,
      food: Food,
      get next() {
        return Pen.optional();
      },
    })
    .meta({ id: 'Pen' });
  @RestController()
  class Zoo {
    @GetMapping('/a', { response: Keeper.array() }) a() {}
    @PostMapping('/b', { response: Pen }) b(@RequestBody(Pen) _pen) {}
    @GetMapping('/c', { response: z.string().meta({ id: 'ProblemDetail' }) }) c(
      @RequestParam(z.object({ word: z.string() }).meta({ id: 'Sieve' })) _sieve,
    ) {}
  }
  const {
    paths,
    components: { schemas },
  } = await documentOf(Zoo);
  expect(Object.keys(schemas).sort()).toEqual([
    'Food',
    'FoodInput',
    'Keeper',
    'Pen',
    'PenInput',
    'ProblemDetail',
    'ProblemDetail2',
  ]);
  expect(schemas.PenInput.properties).toEqual({ keeper: ref('Keeper'), food: ref('FoodInput'), next: ref('PenInput') });
  expect(schemas.Keeper.properties).toMatchObject({
    since: { type: 'string', format: 'date-time' },
    badge: { type: 'integer', format: 'int64' },
  });
  expect([paths['/b'].post.requestBody.content, paths['/b'].post.responses[200].content]).toEqual([
    json(ref('PenInput')),
    json(ref('Pen')),
  ]);
  expect(paths['/c'].get.parameters).toEqual([
    { name: 'word', in: 'query', required: true, schema: { type: 'string' } },
  ]);
});

test('defaults have their types, and models, uploads and paths are right', async () => {
  class Search {
    jarId = 0;
    open = true;
    price = new (class Range {
      from = 1;
    })();
  }
  @RestController()
  class Jars {
    @GetMapping('/jars/{id}') one(
      @PathVariable() id: number,
      @RequestParam('q') q = 'all',
      @RequestParam('n') n = 20,
      @RequestParam('on', { defaultValue: 'false' }) _on: boolean,
      @RequestParam('ids', [Number], { defaultValue: '1,2' }) _ids,
      @RequestParam('s', z.string().optional()) _s,
    ) {
      return [id, q, n];
    }
    @DeleteMapping('/jars/{jarId}') drop(@ModelAttribute() _search: Search) {}
    @PostMapping('/labels/*/{*rest}') label(
      @RequestPart('files', [MultipartFile]) _files,
      @RequestParam('note') _note = '',
    ) {}
  }
  const { paths } = await documentOf(Jars);
  const listed = ({ parameters }) =>
    parameters.map(({ name, required, schema }) => [name, required, schema.type, schema.default]);
  expect(Object.keys(paths)).toEqual(['/jars/{id}', '/labels/{_segment1}/{rest}']);
  expect(listed(paths['/jars/{id}'].get)).toEqual([
    ['id', true, 'number', undefined],
    ['q', false, expect.anything(), 'all'],
    ['n', false, 'number', 20],
    ['on', false, 'boolean', false],
    ['ids', false, 'array', [1, 2]],
    ['s', false, 'string', undefined],
  ]);
  expect(listed(paths['/jars/{id}'].delete).map(([name]) => name)).toEqual(['id', 'open', 'price.from']);
  expect(Object.values(paths)[1].post.requestBody.content['multipart/form-data'].schema).toEqual({
    type: 'object',
    properties: {
      files: { type: 'array', items: { type: 'string', format: 'binary' } },
      note: { type: 'string', default: '' },
    },
    required: ['files'],
  });
});

test('handlers that share a path and a verb are one operation', async () => {
  const { paths } = await documentOf(
    named({
      json: { produces: 'application/json', params: 'view=a' },
      csv: { produces: 'text/csv', params: 'view=b' },
    }),
  );
  expect(Object.keys(paths['/'].get.responses[200].content)).toEqual(['application/json', 'text/csv']);
  expect(paths['/'].get.parameters).toEqual([
    { name: 'view', in: 'query', required: true, schema: { type: 'string', enum: ['a', 'b'] } },
  ]);
});

describe('tags, responses and security', () => {
  @RestController()
  @RequestMapping({ tags: 'Loans', security: 'bearer', responses: { 401: 'Not signed in' } })
  class Loans {
    @PostMapping({
      operationId: 'list',
      responses: { 201: z.int(), 409: { description: 'On loan', schema: z.string() } },
      security: { bearer: ['write'] },
    })
    add() {}
    @GetMapping({ security: [], deprecated: true }) list() {}
    @GetMapping('/secret', { hidden: true }) secret() {}
  }
  class Schemes extends OpenApiCustomizer {
    customize(document, operations) {
      document.components.securitySchemes.bearer = { type: 'http', scheme: 'bearer' };
      for (const { operation, handlers, method } of operations)
        operation['x-handler'] = `${method} ${handlers[0].methodName}`;
    }
  }

  test('come from the mapping and its class, and a customizer adds the schemes', async () => {
    const { paths, components } = await documentOf(Loans, Schemes);
    expect([Object.keys(paths), Object.keys(components.securitySchemes)]).toEqual([['/'], ['bearer']]);
    expect(paths['/'].get).toMatchObject({
      operationId: 'list_1',
      tags: ['Loans'],
      security: [],
      deprecated: true,
      'x-handler': 'GET list',
    });
    expect(paths['/'].post).toMatchObject({ operationId: 'list', security: [{ bearer: ['write'] }] });
    expect(paths['/'].post.responses).toEqual({
      201: { description: 'Created', content: json(expect.objectContaining({ type: 'integer' })) },
      401: { description: 'Not signed in', content: { 'application/problem+json': { schema: ref('ProblemDetail') } } },
      409: { description: 'On loan', content: json({ type: 'string' }) },
      default: expect.anything(),
    });
  });

  test('a scheme that nothing declares stops the start', async () => {
    expect((await webWith([Loans, ON]).runAndFail()).message).toMatch(/Loans.add names the security scheme "bearer"/);
  });
});

test("a class is described by class-validator's decorators", async () => {
  enum Diet {
    Hay = 'hay',
    Fish = 'fish',
  }
  class Meal {
    @IsInt() @Max(900) grams = 100;
    @IsOptional() @Type(() => Meal) next?: Meal;
  }
  class Animal {
    @IsEmail() keeper: string | null;
    @Length(2, 9) @Matches(/^[A-Z]/) name: string;
    @IsOptional() @IsEnum(Diet, { each: true }) diets?: Diet[];
    @Type(() => Meal) @ValidateNested({ each: true }) meals: Meal[];
  }
  @RestController()
  class Zoo {
    @PostMapping('/') add(@RequestBody() _animal: Animal) {}
  }
  const { paths } = await documentOf(Zoo);

  expect(paths['/'].post.requestBody.content).toEqual(
    json({
      type: 'object',
      required: ['keeper', 'name'],
      properties: {
        keeper: { type: 'string', format: 'email' },
        name: { type: 'string', minLength: 2, maxLength: 9, pattern: '^[A-Z]' },
        diets: { type: 'array', items: { enum: ['hay', 'fish'] } },
        meals: {
          type: 'array',
          items: {
            type: 'object',
            properties: { grams: { type: 'integer', maximum: 900, default: 100 }, next: { type: 'object' } },
          },
        },
      },
    }),
  );
});
