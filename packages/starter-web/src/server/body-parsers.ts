import type { FastifyInstance } from 'fastify';

/**
 * Reads every JSON type and forms. A parser for an exact type outranks these, so a customizer can still add its own.
 * Fastify's default refuses an empty body, which many clients send with a DELETE.
 */
export function parseUsualBodies(app: FastifyInstance): void {
  const { onProtoPoisoning = 'error', onConstructorPoisoning = 'error' } = app.initialConfig;
  const parseJson = app.getDefaultJsonParser(onProtoPoisoning, onConstructorPoisoning);
  const asText = { parseAs: 'string' } as const;
  app.removeContentTypeParser('application/json');
  app.addContentTypeParser<string>(/^application\/(?:[\w.-]+\+)?json(?:;|$)/, asText, (request, text, done) =>
    text === '' ? done(null) : void parseJson(request, text, done),
  );
  app.addContentTypeParser<string>(/^application\/x-www-form-urlencoded(?:;|$)/, asText, (_request, text, done) => {
    // By default, fields after the thousandth are dropped without a word.
    const { parse } = require('node:querystring') as typeof import('node:querystring');
    done(null, text === '' ? undefined : parse(text, '&', '=', { maxKeys: 0 }));
  });
}

/** Gives the routes of a Fastify context the bytes as they were sent. */
export function keepBodiesRaw(app: FastifyInstance): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, bytes, done) => done(null, bytes));
}
