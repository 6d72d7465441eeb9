/**
 * Refuses a body of more than `limit` bytes. One of unknown length fails as it is read, so uploads still stream,
 * which they would not through Hono's `bodyLimit`.
 */
export function limitBody(request: Request, limit: number): Request {
  if (!request.body) return request;
  const declared = request.headers.has('transfer-encoding') ? null : request.headers.get('content-length');
  if (declared !== null) {
    if (Number(declared) > limit) throw tooLarge(limit);
    return request;
  }
  let size = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.byteLength;
      if (size > limit) controller.error(tooLarge(limit));
      else controller.enqueue(chunk);
    },
  });
  return new Request(request, { body: request.body.pipeThrough(counter), duplex: 'half' });
}

function tooLarge(limit: number): Error {
  const { HTTPException } = require('hono/http-exception') as typeof import('hono/http-exception');
  return new HTTPException(413, { message: `The request body is larger than ${limit} bytes.` });
}
