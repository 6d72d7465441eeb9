import type { FastifyReply } from 'fastify';

const opaque = (tag: string): string => tag.trim().replace(/^W\//, '');

/** Whether the client's copy is still good, by the reply's `ETag` or else its `Last-Modified`. */
export function isUnchanged(reply: FastifyReply): boolean {
  const { method, headers } = reply.request;
  if (reply.statusCode !== 200 || (method !== 'GET' && method !== 'HEAD')) return false;
  const [tags, since] = [headers['if-none-match'], headers['if-modified-since']];
  if (tags === undefined)
    return since !== undefined && Date.parse(String(reply.getHeader('last-modified'))) <= Date.parse(since);
  const etag = reply.getHeader('etag');
  const listed = tags.match(/(?:[^,"]|"[^"]*")+/g) ?? [];
  return etag !== undefined && listed.some((tag) => ['*', opaque(String(etag))].includes(opaque(tag)));
}

/** Whether a condition such as `If-Range` names the reply's own strong tag or time. */
export function isCurrent(validator: string, reply: FastifyReply): boolean {
  if (validator.includes('"')) return !validator.startsWith('W/') && validator === reply.getHeader('etag');
  return Date.parse(validator) === Date.parse(String(reply.getHeader('last-modified')));
}

/** Whether `If-Match` or `If-Unmodified-Since` rules the reply out. */
export function failsPrecondition(reply: FastifyReply): boolean {
  const { 'if-match': tags, 'if-unmodified-since': since } = reply.request.headers;
  if (tags !== undefined) return tags !== '*' && !tags.split(',').some((tag) => isCurrent(tag.trim(), reply));
  return since !== undefined && Date.parse(String(reply.getHeader('last-modified'))) > Date.parse(since);
}
