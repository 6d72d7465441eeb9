import { HttpContent } from '@vernal/boot';
import type { FastifyRequest } from 'fastify';
import { essenceOf, FORM } from '../http/media-types';
import { ResponseStatusError } from '../http/response-status-error';
import type { Route } from '../routes/route';
import type { RouteArgument } from '../routes/route-arguments';
import type { ObjectBinder } from './object-binder';
import { readingsOfJson, readingsOfText } from './readings';
import { validate } from './schema-input';
import { BODY, invalid, reading, type Field } from './validation';

/** Whether the argument takes the body as it was sent, so that nothing may parse it first. */
export function takesRawBody(argument: RouteArgument | undefined): boolean {
  if (argument?.source !== 'body' || argument.schema) return false;
  return argument.type === String || argument.type === Buffer || argument.type === Uint8Array;
}

/** Makes an argument's type, or the output of its schema, of what JSON or a form has given. */
export function contentBinder(
  { type, schema }: RouteArgument,
  binder: ObjectBinder,
  field: Field,
  isText: boolean,
): (value: unknown) => unknown {
  if (schema) return (value) => validate(schema, value, field, isText ? readingsOfText : readingsOfJson);
  return type ? binder.binderOf(type, field, isText) : (value) => value;
}

export function bodyResolver(
  argument: RouteArgument,
  { consumes }: Route,
  binder: ObjectBinder,
): (request: FastifyRequest) => unknown {
  const { type, required, defaultValue } = argument;
  const isRaw = takesRawBody(argument);
  if (!argument.schema) binder.warnIfUnknown(type);
  const [fromJson, fromForm] = [false, true].map((isText) => contentBinder(argument, binder, BODY, isText));
  return ({ body, headers }) => {
    if (body === undefined || body === null || (isRaw && (body as Buffer).length === 0)) {
      if (required) throw invalid(BODY, 'Required');
      return defaultValue;
    }
    if (isRaw) return type === String ? textOf(body as Buffer, headers['content-type']) : body;
    // Any page on the web can make a browser post these two, so a route has to ask for them.
    const sent = essenceOf(headers['content-type']);
    if ((sent === FORM || sent === 'text/plain') && consumes.every((range) => range.startsWith('!'))) {
      throw new ResponseStatusError(415, 'Send the body as application/json.');
    }
    return (sent === FORM ? fromForm : fromJson)!(body);
  };
}

export function textOf(bytes: Uint8Array, contentType: string | undefined, field = BODY): string {
  return reading(field, () => HttpContent.decodeText(bytes, HttpContent.charsetOf(contentType)));
}
