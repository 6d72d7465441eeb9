import fs from 'node:fs';
import path from 'node:path';
import type { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { contentDisposition } from '../http/content-disposition';
import type { Download } from '../http/download';
import { ResponseStatusError } from '../http/response-status-error';
import { failsPrecondition, isCurrent, isUnchanged } from './freshness';
import { unlessBodiless } from './streams';

interface Content {
  readonly size: number;
  readonly name?: string;
  readonly type?: string;
  readonly modified?: Date;
  /** `end` is not included. */
  readonly read: (start: number, end: number) => Readable;
}

/** Sets the headers of a download, and gives the part of it that the request asks for. */
export async function downloadPayload({ source, options }: Download, reply: FastifyReply): Promise<unknown> {
  const content = typeof source === 'string' ? await fileContent(source, options.root) : blobContent(source);
  const { size } = content;
  const { filename = content.name, lastModified = content.modified } = options;
  const unlessSet = (name: string, value: string | undefined): unknown =>
    value && !reply.hasHeader(name) && reply.header(name, value);
  if (options.contentType) reply.type(options.contentType);
  unlessSet('content-type', content.type || typeOf(filename) || typeOf(content.name) || 'application/octet-stream');
  unlessSet('content-disposition', contentDisposition(options.inline ? 'inline' : 'attachment', filename));
  unlessSet('last-modified', lastModified?.toUTCString());
  unlessSet('etag', content.modified && `"${size.toString(16)}-${content.modified.getTime().toString(16)}"`);
  reply.header('accept-ranges', 'bytes').header('x-content-type-options', 'nosniff');

  const isRead = reply.statusCode === 200 && ['GET', 'HEAD'].includes(reply.request.method);
  if (isRead && failsPrecondition(reply)) throw new ResponseStatusError(412, 'The content has changed.');
  if (isUnchanged(reply)) return void reply.code(304);
  const range = isRead && !reply.hasHeader('content-range') ? rangeOf(reply, size) : undefined;
  const [start, end] = range ?? [0, size];
  if (range) reply.code(206).header('content-range', `bytes ${start}-${end - 1}/${size}`);
  reply.header('content-length', end - start);
  return end === start ? Buffer.alloc(0) : unlessBodiless(content.read(start, end), reply);
}

/** Several ranges, or one that is malformed, get the whole content, as RFC 9110 allows. */
function rangeOf(reply: FastifyReply, size: number): [start: number, end: number] | undefined {
  const { range = '', 'if-range': condition } = reply.request.headers;
  const [, first, last] = /^bytes=\s*(\d*)-(\d*)$/i.exec(range) ?? [];
  if (!(first || last) || (condition && !isCurrent(String(condition), reply))) return undefined;
  if (first && last && Number(last) < Number(first)) return undefined;
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  if (start < size) return [start, first && last ? Math.min(size, Number(last) + 1) : size];
  throw new ResponseStatusError(416, `The content has ${size} bytes.`, {
    headers: { 'content-range': `bytes */${size}` },
  });
}

async function fileContent(given: string, root: string | undefined): Promise<Content> {
  const file = root === undefined ? path.resolve(given) : path.join(path.resolve(root), given);
  const isOutside = root !== undefined && path.relative(root, file).split(path.sep)[0] === '..';
  const absent = (error: NodeJS.ErrnoException): undefined => {
    if (!['ENOENT', 'ENOTDIR', 'ENAMETOOLONG'].includes(error.code!)) throw error;
  };
  const stats = isOutside || file.includes('\0') ? undefined : await fs.promises.stat(file).catch(absent);
  if (!stats?.isFile()) throw new ResponseStatusError(404, 'There is no such file.');
  const read: Content['read'] = (start, end) => fs.createReadStream(file, { start, end: end - 1 });
  return { size: stats.size, name: path.basename(file), modified: stats.mtime, read };
}

function blobContent(blob: Blob): Content {
  const { Readable } = require('node:stream') as typeof import('node:stream');
  const read: Content['read'] = (start, end) => Readable.fromWeb(blob.slice(start, end).stream());
  return { size: blob.size, name: (blob as Partial<File>).name, type: blob.type, read };
}

function typeOf(filename: string | undefined): string | undefined {
  if (!filename?.includes('.')) return undefined;
  return (
    (require('@fastify/send') as { mime: { getType(name: string): string | null } }).mime.getType(filename) ?? undefined
  );
}
