import { HttpContent, type ServerProperties } from '@vernal/boot';
import type { Context } from 'hono';
import { peek, rejoin } from './response-body';

/** Applies `server.compression.*` to the finished response, with Hono's own middleware. */
export async function compressResponse(c: Context, compression: ServerProperties['compression']): Promise<void> {
  const { headers, body } = c.res;
  if (!compression.covers((name) => headers.get(name))) return;
  c.header('vary', HttpContent.mergeVary(headers.get('vary'), 'Accept-Encoding'));
  if (!body || c.req.method === 'HEAD' || !c.req.header('accept-encoding')) return;
  const threshold = compression.minResponseSize.toBytes();
  const begun = await peek(c.res.body!, threshold);
  const response = new Response(rejoin(begun), c.res);
  // Otherwise Hono would put the headers that are there now back on it.
  c.res = undefined;
  c.res = response;
  // What comes slowly is meant to be seen as it comes, and a compressor would hold it back.
  const length = begun.isWhole ? begun.length : Number(headers.get('content-length') ?? begun.length);
  if (length < threshold) return;
  const { compress } = require('hono/compress') as typeof import('hono/compress');
  await compress({ threshold: 0, contentTypeFilter: () => true })(c as never, () => Promise.resolve());
}
