import { HttpContent } from '@vernal/boot';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { formOf, type Values } from '../arguments/form-values';
import { essenceOf, isJson } from '../http/media-types';
import { ResponseEntity } from '../http/response-entity';
import { judge } from '../routes/conditions';
import type { Route } from '../routes/route';
import { Exchange } from './exchange';
import { isOpaque } from './responses';

/** Refuses a request that does not meet the route's conditions, and otherwise sets the content type of the answer. */
export function applyConditions(route: Route, request: FastifyRequest, reply: FastifyReply): void {
  const { headers, body, query } = request;
  const valuesOf = (name: string): unknown[] => [(query as Values)[name] ?? [], formOf(request)?.[name] ?? []].flat();
  const { refusal, type } = judge(route, { headers, hasBody: body !== undefined, valuesOf });
  if (refusal) throw refusal();
  const isChosen = route.produces.length > 1 || route.produces.some((offer) => /^!|^\w.*\*/.test(offer));
  if (isChosen) addVary(reply, 'Accept');
  if (type === undefined) return;
  if (route.produces.includes(type) && !essenceOf(type).includes('*')) reply.type(withCharset(type));
  // For every type, the result decides. A browser's wish for HTML must not make a page of a user's text.
  else if (route.produces.some((offer) => /^\w/.test(offer))) Exchange.of(reply).wantedType = type;
}

/** Under `text/*` or `application/*+json`, the type is the client's choice, if the result can be sent as that. */
export function typeForWildcard(result: unknown, reply: FastifyReply): void {
  const type = Exchange.of(reply).wantedType;
  const body: unknown = result instanceof ResponseEntity ? result.getBody() : result;
  if (!type || essenceOf(type).includes('*') || reply.hasHeader('content-type') || body === undefined) return;
  if (isJson(type) || typeof body !== 'object' || isOpaque(body)) reply.type(withCharset(type));
}

const withCharset = (type: string): string =>
  /^text\//i.test(type) && !/;\s*charset=/i.test(type) ? `${type}; charset=utf-8` : type;

export function addVary(reply: FastifyReply, names: string): void {
  reply.header('vary', HttpContent.mergeVary(reply.getHeader('vary'), names));
}
