import { TextDecoder } from 'node:util';
import type { ConversionService, ValueType } from '@vernal/boot';
import type { FastifyRequest } from 'fastify';
import { essenceOf, FORM } from '../http/media-types';
import { ResponseStatusError } from '../http/response-status-error';
import type { Route } from '../routes/controller-routes';
import type { RouteArgument } from '../routes/route-arguments';
import { childName, convert, invalid, validate } from './validation';

const BODY = { in: 'body', field: '' } as const;

/** Whether the argument takes the body as it was sent, so that nothing may parse it first. */
export function takesRawBody(argument: RouteArgument | undefined): boolean {
  if (argument?.source !== 'body' || argument.schema) return false;
  return argument.type === String || argument.type === Buffer || argument.type === Uint8Array;
}

export function bodyResolver(
  argument: RouteArgument,
  { consumes }: Route,
  conversion: ConversionService,
): (request: FastifyRequest) => unknown {
  const { type, schema, required, defaultValue } = argument;
  const isRaw = takesRawBody(argument);
  return ({ body, headers }) => {
    if (body === undefined || body === null || (isRaw && (body as Buffer).length === 0)) {
      if (required) throw invalid(BODY, 'Required');
      return defaultValue;
    }
    if (isRaw) return type === String ? decode(body as Buffer, headers['content-type']) : body;
    // Any page on the web can make a browser post these two, so a route has to ask for them.
    const sent = essenceOf(headers['content-type']);
    if (consumes.length === 0 && (sent === FORM || sent === 'text/plain')) {
      throw new ResponseStatusError(415, 'Send the body as application/json.');
    }
    if (schema) return validate(schema, body, BODY);
    return type ? fromJson(body, type, '', conversion) : body;
  };
}

function decode(bytes: Buffer, contentType = ''): string {
  const charset = /;\s*charset="?([\w-]+)/i.exec(contentType)?.[1] ?? 'utf-8';
  try {
    return new TextDecoder(charset, { fatal: true }).decode(bytes);
  } catch (error) {
    if ((error as Error).name === 'RangeError') throw new ResponseStatusError(415, 'The charset is not known.');
    throw invalid(BODY, `Expected text in ${charset}`);
  }
}

function fromJson(value: unknown, type: ValueType, field: string, conversion: ConversionService): unknown {
  const place = { ...BODY, field };
  if (type === Array || type === Set || (Array.isArray(type) && typeof type[0] !== 'string')) {
    if (!Array.isArray(value)) throw invalid(place, 'Expected an array');
    if (!Array.isArray(type)) return type === Set ? new Set(value) : value;
    return value.map((item, index) => fromJson(item, type[0] as ValueType, childName(field, index), conversion));
  }
  if (conversion.canConvert(type)) {
    if (typeof value === 'object') throw invalid(place, 'Expected a single value');
    return convert(conversion, value, type, place);
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw invalid(place, 'Expected an object');
  if (type === Object) return value;
  if (type === Map) return new Map(Object.entries(value));
  return instantiate(type as new () => object, value, field, conversion);
}

/** A field's default gives its type, as in a properties class. */
function instantiate(type: new () => object, json: object, field: string, conversion: ConversionService): object {
  const prototype = type.prototype as object;
  const instance = (type.length === 0 ? new type() : Object.create(prototype)) as Record<string, unknown>;
  for (const [key, value] of Object.entries(json)) {
    // A client must not replace methods.
    if (key in prototype) continue;
    const fieldType = instance[key]?.constructor as ValueType | undefined;
    instance[key] = fieldType ? fromJson(value, fieldType, childName(field, key), conversion) : value;
  }
  return instance;
}
