import { problemResponse } from '../endpoint/responses';

const LIMIT = 2 ** 20;

/** The JSON object in a request, or the response that refuses it. */
export async function readBody(request: Request): Promise<Record<string, unknown> | Response> {
  // A page of another site can make a browser post a form or plain text unasked, but not JSON.
  const type = request.headers.get('content-type');
  const mayBeForged = type !== null || (request.method === 'POST' && request.headers.has('origin'));
  const isJson = /^application\/([\w.-]+\+)?json\s*(;|$)/i.test(type ?? '');
  const unsupported = problemResponse(415, 'Send the body as application/json.');
  if (!isJson && mayBeForged) return unsupported;

  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (request.body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.byteLength;
    // The rest is read and dropped: cancelling would close the connection before the answer is out.
    if (size <= LIMIT) chunks.push(chunk);
  }
  if (size > LIMIT) return problemResponse(413, `The request body is larger than ${LIMIT} bytes.`);
  if (size === 0) return {};
  if (!isJson) return unsupported;
  return objectIn(Buffer.concat(chunks).toString()) ?? problemResponse(400, 'The request body is not a JSON object.');
}

function objectIn(text: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value && !Array.isArray(value) ? (value as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}
