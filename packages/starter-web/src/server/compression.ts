import type { ServerProperties } from '@vernal/boot';
import type { FastifyInstance, onSendHookHandler, RouteOptions } from 'fastify';
import { addVary } from '../handling/negotiation';
import { isJson } from '../http/media-types';

/** Compresses the responses of every route, those of plugins and static files included. */
export function registerCompression(app: FastifyInstance, compression: ServerProperties['compression']): void {
  if (!compression.enabled) return;
  const threshold = compression.minResponseSize.toBytes();
  const compress = pluginHook(threshold);
  app.addHook('onSend', function (request, reply, payload, done) {
    if (!compression.covers((name) => reply.getHeader(name))) return done(null, payload);
    addVary(reply, 'Accept-Encoding');
    const isWhole = typeof payload === 'string' || Buffer.isBuffer(payload);
    const length = isWhole ? Buffer.byteLength(payload) : Number(reply.getHeader('content-length') ?? Infinity);
    // The items of an async iterable go out as they come, and a compressor would hold them back.
    const isLive =
      (payload as { readableObjectMode?: boolean } | undefined)?.readableObjectMode &&
      !isJson(String(reply.getHeader('content-type')));
    if (!payload || length < threshold || isLive || request.method === 'HEAD' || (isWhole && looksPacked(payload)))
      return done(null, payload);
    void compress.call(this, request, reply, payload, ((error: Error | null, packed: unknown = payload) => {
      const etag = reply.getHeader('etag');
      // A strong tag promises the very bytes.
      if (packed !== payload && typeof etag === 'string' && etag.startsWith('"')) reply.header('etag', `W/${etag}`);
      if (reply.hasHeader('content-encoding')) addVary(reply, 'Accept-Encoding');
      done(error as null, packed);
    }) as never);
  });
}

/** The plugin would label content that begins as gzip or deflate does, and leave it as it is. */
function looksPacked(payload: Buffer | string): boolean {
  const [first, second] = Buffer.from(payload.slice(0, 2));
  return (first === 0x1f && second === 0x8b) || (first === 0x78 && [0x01, 0x9c, 0xda].includes(second!));
}

/**
 * The hook that the plugin gives each route. Registered in the usual way, it would compress every type that mime-db
 * calls compressible, whatever the settings list, and would clash with a customizer that registers it too.
 */
function pluginHook(threshold: number): onSendHookHandler {
  const { fastifyCompress } = require('@fastify/compress') as typeof import('@fastify/compress');
  const route: Partial<RouteOptions> = {};
  const stand = {
    decorateReply: () => undefined,
    addHook: (_name: string, onRoute: (route: object) => void) => onRoute(route),
  };
  const options = { threshold, customTypes: () => true, globalDecompression: false };
  fastifyCompress(stand as never, options, () => undefined);
  return (route.onSend as onSendHookHandler[])[0]!;
}
