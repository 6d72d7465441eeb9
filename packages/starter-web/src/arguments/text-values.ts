import type { ConversionService } from '@vernal/boot';
import type { FastifyRequest } from 'fastify';
import { essenceOf, FORM } from '../http/media-types';
import type { PathPattern } from '../routes/path-pattern';
import type { RouteArgument } from '../routes/route-arguments';
import { convert, invalid, validate, type Field } from './validation';

type Values = Readonly<Record<string, unknown>>;
type Read<T> = (request: FastifyRequest) => T;

/** Resolves a path variable, a query value, a header or a cookie. */
export function textResolver(
  argument: RouteArgument,
  pattern: PathPattern,
  conversion: ConversionService,
): Read<unknown> {
  const { name, type, schema, required, defaultValue } = argument;
  const field: Field = { in: argument.source as Field['in'], field: name ?? '' };
  const readAll = readerOf(field.in, pattern);
  if (name === undefined) {
    if (schema) return (request) => validate(schema, { ...readAll(request) }, field);
    return (request) => new Map(Object.entries(readAll(request)));
  }

  const key = field.in === 'path' ? pattern.variables.get(name) : undefined;
  const read: Read<unknown> = key ? (request) => (request.params as Values)[key] : (request) => readAll(request)[name];
  if (type === String && key && key !== '*' && !schema) return read;

  const isList = type === Array || type === Set || (Array.isArray(type) && typeof type[0] !== 'string');
  const keepsEmpty = defaultValue === undefined && (type === String || isList || !type);
  const converted = (value: unknown): unknown => {
    if (Array.isArray(value) && !isList) throw invalid(field, 'Expected one value, and got several');
    return convert(conversion, value, type!, field);
  };
  return (request) => {
    let value = read(request);
    if (value === undefined || (value === '' && !keepsEmpty)) value = defaultValue;
    if (value === undefined) {
      if (!required) return undefined;
      const missing = (): never => {
        throw invalid(field, 'Required');
      };
      // A schema may be optional, or have a default of its own.
      return schema ? validate(schema, undefined, field, missing) : missing();
    }
    if (!schema) return converted(value);
    // A schema may be written for the text, or for the parameter's type.
    const mayRetry = type !== undefined && type !== String && conversion.canConvert(type);
    return validate(schema, value, field, mayRetry ? () => validate(schema, converted(value), field) : undefined);
  };
}

function readerOf(source: Field['in'], { variables }: PathPattern): Read<Values> {
  switch (source) {
    case 'path':
      return ({ params }) => {
        const values = Object.create(null) as Record<string, unknown>;
        for (const [name, key] of variables) values[name] = (params as Values)[key];
        return values;
      };
    case 'header':
      return ({ headers }) => headers;
    case 'cookie': {
      const { parse } = require('cookie') as typeof import('cookie');
      return ({ headers }) => parse(headers.cookie ?? '');
    }
    default:
      return ({ query, body, headers }) =>
        body && essenceOf(headers['content-type']) === FORM && !Buffer.isBuffer(body)
          ? (Object.assign(Object.create(null), body, query) as Values)
          : (query as Values);
  }
}
