import { z } from 'zod';
import {
  FastifyCustomizer,
  GetMapping,
  PathVariable,
  PostMapping,
  RequestBody,
  RequestHeader,
  RequestMapping,
  RequestParam,
  ResponseStatus,
  RestController,
} from '../index';
import { serve } from '../web.fixture';

const Shelf = z.object({
  name: z.string(),
  built: z.coerce.date(),
  get shelves() {
    return z.array(Shelf).optional();
  },
});

@RestController()
@RequestMapping('/shelves')
class Shelves {
  @GetMapping('/:id/{part:\\d+}', { summary: 'One shelf', response: z.object({ name: z.string() }) })
  find(
    @PathVariable() id: number,
    @RequestParam('sort', ['up', 'down'], { defaultValue: 'up' }) _sort,
    @RequestHeader('x-n') _n = 1,
  ) {
    return id;
  }

  @PostMapping()
  @ResponseStatus(201)
  add(@RequestBody(Shelf) _shelf, @RequestParam(z.object({ dry: z.string().optional() })) _query) {}
}

class Ping extends FastifyCustomizer {
  customize(app) {
    app.get('/ping', { schema: { summary: 'Ping' } }, () => 'pong');
  }
}

test('there is no document unless it is switched on', () =>
  serve([Shelves], async ({ call }) => expect((await call('/v3/api-docs')).status).toBe(404)));

test("the document has the controllers' routes and schemas, and the routes of plugins", () => {
  const properties = {
    'springdoc.api-docs.enabled': true,
    'spring.application.name': 'shelves',
    'server.servlet.context-path': '/app',
  };
  return serve([Shelves, Ping, properties], async ({ call }) => {
    const { body } = await call('/app/v3/api-docs');
    expect([body.openapi, body.info.title]).toEqual(['3.1.0', 'shelves']);
    expect(body.paths).toMatchSnapshot();
    for (const [, pointer] of JSON.stringify(body).matchAll(/"\$ref":"#\/([^"]*)"/g))
      expect(body).toHaveProperty(pointer.split('/'));
  });
});

test("a customizer's plugin sees the document's route, and so can guard it", () => {
  class Guard extends FastifyCustomizer {
    customize(app) {
      app.addHook('onRoute', (route) => void (route.onRequest = (_request, reply) => void reply.code(401).send()));
    }
  }
  return serve([Guard, { 'springdoc.api-docs.enabled': true }], async ({ call }) => {
    expect((await call('/v3/api-docs')).status).toBe(401);
  });
});
