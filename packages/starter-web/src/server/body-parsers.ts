import { HttpContent } from '@vernal/boot';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { textOf } from '../arguments/body';
import type { PartReaders } from '../arguments/parts';
import { BODY, invalid, reading } from '../arguments/validation';
import { configOf } from '../handling/exchange';
import { ResponseStatusError } from '../http/response-status-error';

/** Fastify's own parser, which refuses `__proto__`, with a limit on depth and no rounding of integers. */
export function jsonParser(app: FastifyInstance, maxDepth: number): PartReaders['parseJson'] {
  const { onProtoPoisoning = 'error', onConstructorPoisoning = 'error' } = app.initialConfig;
  const parse = app.getDefaultJsonParser(onProtoPoisoning, onConstructorPoisoning);
  return (text, field, request) => {
    let parsed: unknown;
    void parse(request, text, (_error, value: unknown) => (parsed = value));
    if (parsed === undefined) throw invalid(field, 'Expected valid JSON');
    return reading(field, () => {
      HttpContent.refuseDeep(parsed, text.length, maxDepth);
      return HttpContent.keepIntegers(parsed, text);
    });
  };
}

type Parse = (bytes: Buffer, contentType: string | undefined, request: FastifyRequest) => unknown;

/** Fastify's defaults refuse an empty body, which many clients send with a DELETE. */
function addParser(app: FastifyInstance, type: RegExp | '*', parse: Parse): void {
  app.addContentTypeParser<Buffer>(type, { parseAs: 'buffer' }, (request, bytes, done) => {
    let body: unknown;
    try {
      if (bytes.length > 0) body = parse(bytes, request.headers['content-type'], request);
    } catch (error) {
      return done(error as Error);
    }
    done(null, body);
  });
}

/** Reads every JSON type, forms and text, each in its charset. A customizer's parsers outrank these. */
export function parseUsualBodies(app: FastifyInstance, parseJson: PartReaders['parseJson']): void {
  app.removeContentTypeParser(['application/json', 'text/plain']);
  passUnneededBodies(app);
  addParser(app, /^application\/(?:[\w.-]+\+)?json(?:;|$)/, (bytes, type, request) =>
    parseJson(textOf(bytes, type), BODY, request),
  );
  addParser(app, /^application\/x-www-form-urlencoded(?:;|$)/, (bytes, type) =>
    reading(BODY, () => HttpContent.parseForm(bytes, HttpContent.charsetOf(type))),
  );
  app.addContentTypeParser<Buffer>(
    /^text\/plain(?:;|$)/,
    { parseAs: 'buffer' },
    async ({ headers }: FastifyRequest, bytes: Buffer) => Promise.resolve(textOf(bytes, headers['content-type'])),
  );
}

const BLIND = ['path', 'header', 'cookie', 'signal', 'reply', 'attribute'];

/** A type that nothing parses is no reason to refuse a body that is empty, or that the handler would not look at. */
function passUnneededBodies(app: FastifyInstance): void {
  addParser(app, '*', (bytes, _type, request) => {
    const { route } = configOf(request);
    if (request.is404 || route?.args.every((argument) => !argument || BLIND.includes(argument.source))) return bytes;
    const accept = route?.consumes.filter((type) => !type.startsWith('!')).join(', ');
    const detail = `A body of this type cannot be read here.${accept ? ` Send it as ${accept}.` : ''}`;
    throw new ResponseStatusError(415, detail, { headers: accept ? { accept } : {} });
  });
}

/** Gives the routes of a Fastify context the bytes as they were sent. */
export function keepBodiesRaw(app: FastifyInstance): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, bytes, done) => done(null, bytes));
}
