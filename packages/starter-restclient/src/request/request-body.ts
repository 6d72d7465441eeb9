import { HttpContent } from '@vernal/boot';
import { invalidRequest, RestClientError } from '../errors/errors';
import { textOf } from './uri-template';

/** A body is bytes by the time it is sent, so that an interceptor can sign it and a redirect can repeat it. */
export interface WrittenBody {
  readonly bytes: Uint8Array;
  readonly contentType: string;
}

const FORM = 'application/x-www-form-urlencoded';

export const isJson = (contentType: string): boolean => /^[^;]*[/+]json\s*(;|$)/i.test(contentType);

export async function writeBody(body: unknown, contentType: string | undefined): Promise<WrittenBody> {
  const tag = Object.prototype.toString.call(body).slice(8, -1);
  if (ArrayBuffer.isView(body) || tag === 'ArrayBuffer') {
    const { buffer = body, byteOffset = 0, byteLength } = body as Partial<ArrayBufferView>;
    const bytes = new Uint8Array(buffer as ArrayBuffer, byteOffset, byteLength);
    return { bytes, contentType: contentType ?? 'application/octet-stream' };
  }
  if (tag === 'Blob' || tag === 'File' || tag === 'FormData') {
    const encoded = new Response(body as Blob | FormData);
    const own = encoded.headers.get('content-type') ?? 'application/octet-stream';
    // The boundary is the encoder's, so only the subtype can be the caller's.
    const type = tag === 'FormData' ? own.replace(/^[^;]+/, contentType?.split(';')[0] ?? '$&') : (contentType ?? own);
    return { bytes: new Uint8Array(await encoded.arrayBuffer()), contentType: type };
  }
  if (Symbol.asyncIterator in Object(body))
    throw invalidRequest('A stream cannot be a body.', 'Collect it into a Buffer, or give a Blob.');

  const isForm = tag === 'URLSearchParams' || contentType?.toLowerCase().startsWith(FORM);
  const type =
    contentType ?? (isForm ? FORM : typeof body === 'string' ? 'text/plain;charset=utf-8' : 'application/json');
  try {
    const text = typeof body === 'string' ? textOf('the body', body) : isForm ? formOf(body, type) : jsonOf(body, type);
    return { bytes: HttpContent.encodeText(text, HttpContent.charsetOf(type)), contentType: type };
  } catch (error) {
    if (error instanceof RestClientError) throw error;
    const reason = String((error as Error).message).replace(/\b([Tt])he response/, '$1he body');
    throw invalidRequest(`The body cannot be written. ${reason}`, 'Give a value that its content type can hold.');
  }
}

function jsonOf(body: unknown, type: string): string {
  if (!isJson(type)) throw new TypeError('An object is sent only as JSON or as a form.');
  const json = HttpContent.stringify(body) as string | undefined;
  if (json === undefined)
    throw new TypeError(`It is ${typeof body === 'undefined' ? 'undefined' : `a ${typeof body}`}.`);
  if (json.includes('null')) refuseFalseNulls(body, 'It');
  return json;
}

/** JSON has `null` for NaN, an infinity and an invalid date. A circle has been refused by now. */
function refuseFalseNulls(value: unknown, name: string): void {
  const number = Object.prototype.toString.call(value) === '[object Date]' ? Number(value) : value;
  if (typeof number === 'number' && !Number.isFinite(number)) throw new TypeError(`${name} is ${String(value)}.`);
  if (typeof value !== 'object' || value === null || 'toJSON' in value) return;
  const entries = value instanceof Map || value instanceof Set ? value.entries() : Object.entries(value);
  for (const [key, item] of entries) refuseFalseNulls(item, value instanceof Set ? name : `"${String(key)}"`);
}

function formOf(body: unknown, type: string): string {
  if (HttpContent.charsetOf(type) !== 'utf-8') throw new TypeError('A form is sent only in UTF-8.');
  if (typeof body !== 'object' || body === null) throw new TypeError('A form is an object of fields.');
  const fields = Symbol.iterator in body ? [...(body as Iterable<[string, unknown]>)] : Object.entries(body);
  const form = new URLSearchParams();
  for (const [name, value] of fields as [string, unknown][]) {
    for (const item of value === undefined ? [] : [value].flat()) form.append(name, textOf(`the field ${name}`, item));
  }
  return form.toString();
}
