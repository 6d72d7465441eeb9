import type { FastifyRequest } from 'fastify';
import { essenceOf, FORM } from '../http/media-types';
import { invalid } from './validation';

export type Values = Readonly<Record<string, unknown>>;

/** The bodies that Vernal has read from `multipart/form-data`. A plugin's may have any shape. */
export const uploadedForms = new WeakSet<object>();

/** The fields of a posted form, with its files. */
export function formOf({ body, headers }: FastifyRequest): Values | undefined {
  if (typeof body !== 'object' || body === null || Buffer.isBuffer(body)) return undefined;
  return uploadedForms.has(body) || essenceOf(headers['content-type']) === FORM ? (body as Values) : undefined;
}

/** Fastify's parser leaves what is not UTF-8 undecoded, so that `%E9` would pass for those three characters. */
export function queryOf({ query, url }: FastifyRequest, name?: string): Values {
  if (!url.includes('%')) return query as Values;
  for (const [key, value] of Object.entries(query as Values)) {
    if (name !== undefined && key !== name) continue;
    const isUndecoded = (text: unknown): boolean =>
      typeof text === 'string' &&
      /%[89a-f][\da-f]/i.test(text) &&
      url.replaceAll('+', ' ').includes(`=${text}`) &&
      !decodes(text);
    if ([value].flat().some(isUndecoded)) throw invalid({ in: 'query', field: key }, 'Expected text in utf-8');
  }
  return query as Values;
}

function decodes(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

/** The query and the form as one. A name that both have is a list, with the query's values first. */
export function parametersOf(request: FastifyRequest): Values {
  const [query, form] = [queryOf(request), formOf(request)];
  if (!form) return query;
  const all = Object.assign(Object.create(null), form) as Record<string, unknown>;
  for (const [name, value] of Object.entries(query)) all[name] = name in all ? [value, all[name]].flat() : value;
  return all;
}
