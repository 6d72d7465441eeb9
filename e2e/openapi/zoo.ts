/** A service with one of everything that the document has to describe. */
export const ZOO = `
import * as web from '@vernal/starter-web';
import { Component } from '@vernal/boot';
import { z } from 'zod';

const Keeper = z.object({ name: z.string(), since: z.date() }).meta({ id: 'Keeper' });
const Pen = z
  .object({ size: z.int().default(1), keeper: Keeper.nullable(), get inner() { return z.array(Pen).optional(); } })
  .meta({ id: 'Pen' });
const Sieve = z.object({ tag: z.array(z.string()), take: z.int().default(10) }).meta({ id: 'Sieve' });
const Stored = z.object({ name: z.string(), size: z.int() });

@web.RestController()
@web.RequestMapping('/pens', { tags: 'Pens', responses: { 404: 'No such pen' } })
export class Pens {
  @web.GetMapping({ response: Sieve }) find(@web.RequestParam(Sieve) sieve: unknown) { return sieve; }
  @web.PostMapping({ responses: { 201: Pen }, security: 'bearer' })
  add(@web.RequestBody(Pen) pen: unknown) { return web.ResponseEntity.created('/pens/1').body(pen); }
  @web.GetMapping('/{id:\\\\d+}', { response: Keeper, filterResponse: true })
  keeper(@web.PathVariable() id: number) {
    if (id !== 1) throw new web.ResponseStatusError(404);
    return { name: 'Ada', since: new Date(0), passwordHash: 'x' };
  }
  @web.GetMapping('/{name:[a-z\\\\-]+}', { produces: 'text/csv' }) sheet() { return 'a,b'; }
  @web.DeleteMapping('/{penId}') @web.ResponseStatus(204) drop(@web.RequestHeader('x-reason') _reason = 'none') {}
  @web.PutMapping('/{id}/photo', { response: Stored })
  photo(@web.RequestPart('file') file: web.MultipartFile) { return { name: file.originalFilename, size: file.size }; }
  @web.RequestMapping('/maps/*/{*rest}') any(@web.RequestParam('by', ['a', 'b'], { defaultValue: 'a' }) by: string) { return by; }
}

@Component()
export class Schemes extends web.OpenApiCustomizer {
  customize(document: web.OpenApiDocument) { document.components.securitySchemes.bearer = { type: 'http', scheme: 'bearer' }; }
}

@Component()
export class Ping extends web.FastifyCustomizer {
  customize(app: web.FastifyInstance) { app.get('/ping/:n', () => 'pong'); }
}`;

export const ZOO_CLIENT = `
const found = await api.GET('/pens', { params: { query: { tag: ['owl'], take: 3 } } });
const take: number = found.data!.take;
const added = await api.POST('/pens', { body: { size: 2, keeper: { name: 'Ada', since: '2031-04-09T10:00:00.000Z' } } });
const since: string | undefined = added.data!.keeper?.since;
const [kept, missing] = [await api.GET('/pens/{id}', { params: { path: { id: 1 } } }), await api.GET('/pens/{id}', { params: { path: { id: 2 } } })];
const form = new FormData();
form.append('file', new Blob(['abc']), 'owl.png');
const stored = await api.PUT('/pens/{id}/photo', { params: { path: { id: '1' } }, body: { file: '' }, bodySerializer: () => form });
// @ts-expect-error a pen has a keeper, or null
void (() => api.POST('/pens', { body: { size: 1 } }));
console.log(JSON.stringify([found.data!.tag, take, since, kept.data, missing.error?.status, stored.data!.size]));`;
