import { ConversionError, type ConversionService } from '@vernal/boot';
import type { FastifyRequest } from 'fastify';
import type { PathPattern } from '../routes/path-pattern';
import type { RouteArgument } from '../routes/route-arguments';
import { formOf, parametersOf, queryOf, type Values } from './form-values';
import { readingsOfText } from './readings';
import { validate, type Readings } from './schema-input';
import { check, convert, invalid, isListType, type Field } from './validation';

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
  // Where one value is wanted and both have it, the query's comes before the form's.
  const readingsFor =
    (request: FastifyRequest): Readings =>
    (value, issue, keys) => {
      const own =
        field.in === 'query' && Array.isArray(value)
          ? (request.query as Values)[(name ?? keys[0]) as string]
          : undefined;
      const readings = readingsOfText(value, issue, keys);
      return typeof own === 'string' && formOf(request)
        ? [...readings, own, ...readingsOfText(own, issue, keys)]
        : readings;
    };
  if (name === undefined) {
    if (schema) return (request) => validate(schema, withBareNames(readAll(request)), field, readingsFor(request));
    return (request) =>
      new Map(Object.entries({ ...readAll(request), ...(field.in === 'query' && (request.query as Values)) }));
  }

  const key = field.in === 'path' ? pattern.variables.get(name) : undefined;
  const isList = isListType(type);
  const read = valueReader(field, key, readAll, isList || schema !== undefined);
  const isMeantToBeThere = key !== '*' || required;
  if (type === String && key && isMeantToBeThere && !schema) return read;

  const keepsEmpty = defaultValue === undefined && isMeantToBeThere && (type === String || isList || !type);
  /** A schema may be written for the text, or for the parameter's type. */
  const asType = (value: unknown): unknown => {
    if (!type || type === String || !conversion.canConvert(type) || (Array.isArray(value) && !isList)) return undefined;
    try {
      return conversion.convert(value, type);
    } catch (error) {
      if (error instanceof ConversionError) return undefined;
      throw error;
    }
  };
  return (request) => {
    let value = read(request);
    if (value === undefined || (value === '' && !keepsEmpty)) value = defaultValue;
    if (value === undefined) {
      if (!required) return undefined;
      if (!schema) throw invalid(field, 'Required');
      // A schema may be optional, or have a default of its own.
      return check(schema, undefined, ({ issues, value: output }) => {
        if (issues) throw invalid(field, 'Required');
        return output;
      });
    }
    if (schema) {
      const typed = asType(value);
      if (typed === undefined) return validate(schema, value, field, readingsFor(request));
      return check(schema, value, ({ issues, value: output }) =>
        issues ? validate(schema, typed, field, readingsFor(request)) : output,
      );
    }
    if (Array.isArray(value) && !isList) throw invalid(field, 'Expected one value, and got several');
    return convert(conversion, value, type!, field);
  };
}

function valueReader(
  { in: source, field: name }: Field,
  key: string | undefined,
  readAll: Read<Values>,
  takesAll: boolean,
): Read<unknown> {
  // A catch-all also matches when nothing follows.
  if (key === '*') return ({ params }) => (params as Values)[key] ?? '';
  if (key) return ({ params }) => (params as Values)[key];
  if (source !== 'query') return (request) => readAll(request)[name];
  const listName = `${name}[]`;
  return (request) => {
    const form = formOf(request);
    const queried = queryOf(request, name)[name] ?? (takesAll ? queryOf(request, listName)[listName] : undefined);
    const posted = form?.[name] ?? (takesAll ? form?.[listName] : undefined);
    return takesAll && queried !== undefined && posted !== undefined ? [queried, posted].flat() : (queried ?? posted);
  };
}

/** Axios and jQuery send a list as `tag[]=a`. */
function withBareNames(values: Values): Values {
  const lists = Object.keys(values).filter((name) => name.endsWith('[]'));
  return { ...Object.fromEntries(lists.map((name) => [name.slice(0, -2), values[name]])), ...values };
}

export function readerOf(source: Field['in'], { variables }: PathPattern): Read<Values> {
  switch (source) {
    case 'path':
      return ({ params }) => {
        const values = Object.create(null) as Record<string, unknown>;
        for (const [name, key] of variables) values[name] = (params as Values)[key] ?? '';
        return values;
      };
    case 'header':
      return ({ headers }) => headers;
    case 'cookie': {
      const { parse } = require('cookie') as typeof import('cookie');
      return ({ headers }) => parse(headers.cookie ?? '');
    }
    default:
      return parametersOf;
  }
}
