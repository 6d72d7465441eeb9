import { HttpContent } from '@vernal/boot';
import { InvalidResponseError, invalidRequest, type SchemaIssue } from '../errors/errors';
import { isJson } from '../request/request-body';
import { parseExactly } from './exact-json';

/** A validator that follows the Standard Schema interface, as those of zod, valibot and arktype do. */
export interface Schema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult>;
    readonly types?: { readonly output: Output };
  };
}

interface SchemaResult {
  readonly value?: unknown;
  readonly issues?: readonly SchemaIssue[];
}

/** What a body is read as: what a schema gives, text, or bytes. */
export type BodyType = Schema | StringConstructor | Uint8ArrayConstructor;

/** Without a type, a body is JSON, text or bytes as its content type says, and `undefined` if it is empty. */
export type BodyOf<Type> = Type extends StringConstructor
  ? string
  : Type extends Uint8ArrayConstructor
    ? Uint8Array
    : Type extends Schema<infer Output>
      ? Output
      : unknown;

/** An answer whose body is still to come. */
export interface RawResponse {
  readonly status: number;
  readonly headers: Headers;
  readonly chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** What a body is read under. */
export interface Reading {
  /** How errors name the call. */
  readonly call: string;
  readonly maxBytes: number;
  /** The setting that `maxBytes` comes from. */
  readonly limitName: string;
}

const TEXT = /^text\/|^[^;]*([/+]xml|x-www-form-urlencoded)\s*(;|$)|;\s*charset=/i;

/** An answer. Its body can be read as often as needed, until the call ends. */
export class ClientHttpResponse {
  readonly status: number;
  readonly headers: Headers;
  readonly #reading: Reading;
  #chunks: RawResponse['chunks'] | undefined;
  #bytes: Promise<Uint8Array> | undefined;

  constructor({ status, headers, chunks }: RawResponse, reading: Reading) {
    this.status = status;
    this.headers = headers;
    this.#chunks = chunks;
    this.#reading = reading;
  }

  async body<Type extends BodyType | undefined = undefined>(type?: Type): Promise<BodyOf<Type>> {
    checkBodyType(type);
    const bytes = await (this.#bytes ??= this.#collect());
    if (type === Uint8Array) return bytes as BodyOf<Type>;
    if (type === String) return this.#text(bytes) as BodyOf<Type>;
    const value = this.#valueOf(bytes, type !== undefined);
    return (type ? await this.#validate(type as Schema, value) : value) as BodyOf<Type>;
  }

  /** The body as it arrives, once and of any size. The read timeout still holds. */
  async *stream(): AsyncGenerator<Uint8Array, void> {
    if (this.#bytes) yield await this.#bytes;
    else yield* this.#take();
  }

  #take(): RawResponse['chunks'] {
    const chunks = this.#chunks;
    if (!chunks)
      throw invalidRequest(`The answer to ${this.#reading.call} has been streamed already.`, 'Read it once.');
    this.#chunks = undefined;
    return chunks;
  }

  async #collect(): Promise<Uint8Array> {
    const { call, maxBytes, limitName } = this.#reading;
    const parts: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of this.#take() as AsyncIterable<Uint8Array>) {
      parts.push(chunk);
      if ((size += chunk.byteLength) <= maxBytes) continue;
      const action = `Raise ${limitName}, or read it with stream() in exchange().`;
      throw new InvalidResponseError(call, `is larger than ${maxBytes} bytes`, { action });
    }
    // Not Buffer.concat, whose small results share their memory with other data.
    const bytes = new Uint8Array(size);
    parts.reduce((at, part) => (bytes.set(part, at), at + part.byteLength), 0);
    return bytes;
  }

  #text(bytes: Uint8Array): string {
    try {
      return HttpContent.decodeText(bytes, HttpContent.charsetOf(this.headers.get('content-type') ?? undefined));
    } catch (error) {
      const isKnown = (error as { statusCode?: number }).statusCode !== 415;
      const flaw = isKnown ? 'is not text in its charset, which by default is UTF-8' : 'has an unknown charset';
      throw new InvalidResponseError(this.#reading.call, flaw, { action: 'Read it with body(Uint8Array).' });
    }
  }

  #valueOf(bytes: Uint8Array, hasSchema: boolean): unknown {
    if (bytes.length === 0) return undefined;
    const contentType = this.headers.get('content-type');
    if (contentType ? !isJson(contentType) : !hasSchema)
      return TEXT.test(contentType ?? '') ? this.#text(bytes) : bytes;
    const text = this.#text(bytes);
    try {
      return parseExactly(text);
    } catch (error) {
      // The parser's message quotes the body.
      const isLarge = (error as Error).name === 'RangeError';
      throw new InvalidResponseError(
        this.#reading.call,
        isLarge ? 'has a number or a depth beyond bounds' : 'is not valid JSON',
      );
    }
  }

  async #validate(schema: Schema, value: unknown): Promise<unknown> {
    const { issues, value: output } = await schema['~standard'].validate(value);
    if (!issues) return output;
    // Some libraries quote what they received, so only the places are named.
    const places = issues.slice(0, 5).flatMap(({ path }) => path?.map(nameOf).join('.') || []);
    const isOther = !isJson(this.headers.get('content-type') ?? '/json');
    const what = value === undefined ? 'is empty, and ' : isOther ? 'is not labelled as JSON, and ' : '';
    const flaw = `${what}does not satisfy its schema${places.length > 0 ? ` at ${places.join(', ')}` : ''}`;
    throw new InvalidResponseError(this.#reading.call, flaw, { issues, action: "The error's `issues` say why." });
  }
}

function nameOf(step: PropertyKey | { readonly key: PropertyKey }): string {
  return String(typeof step === 'object' ? step.key : step).slice(0, 64);
}

/** Before the request is sent, since a mistake that is found afterwards would hide its outcome. */
export function checkBodyType(type: unknown): void {
  if (type === undefined || type === String || type === Uint8Array || '~standard' in Object(type)) return;
  throw invalidRequest(
    'A body is read with a Standard Schema, String or Uint8Array.',
    'Give one of those, or nothing.',
  );
}
