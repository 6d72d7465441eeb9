import type { FastifyRequest } from 'fastify';

/** The path as it was sent, without the query, which may hold secrets. */
export function pathOf({ url }: FastifyRequest): string {
  const end = url.indexOf('?');
  return end < 0 ? url : url.slice(0, end);
}
