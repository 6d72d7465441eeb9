import { describeWebContract, FRONT } from '#testing/web-contract';
import { Hono } from 'hono';
import { cors } from 'hono/cors';
import { serving } from './webflux.fixture';

describeWebContract((service) =>
  serving(
    new Hono()
      .use(cors({ origin: FRONT }))
      .use(async (c, next) => (c.req.header('x-intruder') ? c.text('', 401) : next()))
      .get('/values', (c) => c.json(service.values()))
      .get('/query', (c) => c.json(service.query()))
      .get('/text', (c) => c.text(service.text(Number(c.req.query('n')))))
      .get('/stream', (c) => c.body(service.failing(Number(c.req.query('n')))))
      .get('/stuck', service.stuck)
      .post('/json', async (c) => c.json(await c.req.json()))
      .post('/form', async (c) => c.json(await c.req.parseBody()))
      .post('/private', (c) => c.text('', 401))
      .get('/latin', (c) => c.body('café', 200, { 'content-type': 'text/plain; charset=ISO-8859-1' }))
      .get('/relay', (c) => fetch(c.req.query('to')))
      .get('/vary', (c) => c.text('', 200, { vary: 'Accept-Language' }))
      .get('/broken', (c) => {
        c.header('cache-control', 'max-age=3600');
        c.header('content-encoding', 'gzip');
        throw new Error('broken');
      }),
  ),
);
