// What can be told of a request before Fastify has routed it.
import type { IncomingMessage } from 'node:http';
import { HttpContent } from '@vernal/boot';
import type { FastifyInstance } from 'fastify';
import type { Values } from '../arguments/form-values';
import { essenceOf, FORM } from '../http/media-types';
import type { PathRules } from '../http/request-path';
import type { Asking } from '../routes/conditions';

/** Fastify takes these options in two places. */
export function rulesOf(app: FastifyInstance, contextPath: string): PathRules {
  type Options = Omit<PathRules, 'contextPath'>;
  const { routerOptions = {}, ...older } = app.initialConfig as Options & { routerOptions?: Options };
  const isOn = (key: keyof Options): boolean => routerOptions[key] === true || older[key] === true;
  return {
    contextPath,
    caseSensitive: routerOptions.caseSensitive !== false && older.caseSensitive !== false,
    ignoreTrailingSlash: isOn('ignoreTrailingSlash'),
    ignoreDuplicateSlashes: isOn('ignoreDuplicateSlashes'),
    useSemicolonDelimiter: isOn('useSemicolonDelimiter'),
  };
}

export function askingOf({ headers, url = '' }: IncomingMessage, form?: Values): Asking {
  let query: URLSearchParams | undefined;
  return {
    headers,
    hasBody: headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0,
    valuesOf: (name) =>
      [(query ??= new URLSearchParams(/\?[^#]*/.exec(url)?.[0])).getAll(name), form?.[name] ?? []].flat(),
  };
}

export function isShortForm({ headers }: IncomingMessage, limit: number): boolean {
  const length = Number(headers['content-length']);
  return length > 0 && length <= limit && essenceOf(headers['content-type']) === FORM;
}

/** Reads a form and puts it back. One that cannot be read is left for the route's own parser to refuse. */
export function peekAtForm(request: IncomingMessage, then: (form: Values | undefined) => void): void {
  const { 'content-type': type, 'content-length': length } = request.headers;
  const look = (): void => {
    const bytes = request.read(Number(length)) as Buffer | null;
    if (!bytes) return;
    request.off('readable', look).unshift(bytes);
    let form: Values | undefined;
    try {
      form = HttpContent.parseForm(bytes, HttpContent.charsetOf(type));
    } catch {
      form = undefined;
    }
    // Node lets the stream flow again only after this tick.
    setImmediate(then, form);
  };
  request.on('readable', look);
}
