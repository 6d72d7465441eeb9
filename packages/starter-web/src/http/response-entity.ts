import { contentDisposition } from './content-disposition';
import { ProblemDetail } from './problem-detail';

/** Headers by name. A list repeats the header. */
export type ResponseHeaders = Readonly<Record<string, string | number | readonly string[]>>;

/** A status, headers and a body, for a handler to return. Every method gives a new entity, so one can be shared. */
export class ResponseEntity<T = undefined> {
  readonly #body: T;
  readonly #status: number;
  readonly #headers: ResponseHeaders;

  constructor(body: T, status = 200, headers: ResponseHeaders = {}) {
    this.#body = body;
    this.#status = status;
    this.#headers = Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
  }

  /** Has JSON refuse an entity that is inside another value, and not write `{}`. */
  get [Symbol.toStringTag](): string {
    return 'ResponseEntity';
  }

  static status(status: number): ResponseEntity {
    return new ResponseEntity(undefined, status);
  }

  static ok<T = undefined>(body?: T): ResponseEntity<T> {
    return new ResponseEntity(body as T);
  }

  /** 200 with the body, or 404 when there is none. A problem brings its own status. */
  static of<T>(body: T | null | undefined): ResponseEntity<T | undefined> {
    if (body instanceof ProblemDetail) return new ResponseEntity(body, body.status);
    return body === null || body === undefined ? ResponseEntity.notFound() : ResponseEntity.ok(body);
  }

  static created(location: string | URL): ResponseEntity {
    return ResponseEntity.status(201).location(location);
  }

  static accepted(): ResponseEntity {
    return ResponseEntity.status(202);
  }

  static noContent(): ResponseEntity {
    return ResponseEntity.status(204);
  }

  static badRequest(): ResponseEntity {
    return ResponseEntity.status(400);
  }

  static notFound(): ResponseEntity {
    return ResponseEntity.status(404);
  }

  static unprocessableEntity(): ResponseEntity {
    return ResponseEntity.status(422);
  }

  static internalServerError(): ResponseEntity {
    return ResponseEntity.status(500);
  }

  /** Adds to the values that the header has already. */
  header(name: string, ...values: (string | number)[]): ResponseEntity<T> {
    const all = [this.#headers[name.toLowerCase()] ?? [], values].flat().map(String);
    return this.headers({ [name]: all.length === 1 ? all[0]! : all });
  }

  /** Replaces headers of the same names. */
  headers(headers: ResponseHeaders): ResponseEntity<T> {
    return new ResponseEntity(this.#body, this.#status, { ...this.#headers, ...headers });
  }

  contentType(type: string): ResponseEntity<T> {
    return this.headers({ 'content-type': type });
  }

  /** What a header cannot carry is percent-encoded. */
  location(location: string | URL): ResponseEntity<T> {
    return this.headers({ location: String(location).replace(/[^!-~]+/g, encodeURIComponent) });
  }

  /** A GET whose `If-None-Match` has this tag is answered with 304. */
  eTag(tag: string): ResponseEntity<T> {
    return this.headers({ etag: /^(W\/)?"/.test(tag) ? tag : `"${tag}"` });
  }

  /** A GET whose `If-Modified-Since` is no earlier is answered with 304. */
  lastModified(time: Date | number): ResponseEntity<T> {
    return this.headers({ 'last-modified': new Date(time).toUTCString() });
  }

  /** Has the client save the body under a name, which may be in any script. */
  attachment(filename: string): ResponseEntity<T> {
    return this.headers({ 'content-disposition': contentDisposition('attachment', filename) });
  }

  body<Body>(body: Body): ResponseEntity<Body> {
    return new ResponseEntity(body, this.#status, this.#headers);
  }

  /** Spring's last step. An entity is complete without it. */
  build<Body = T>(): ResponseEntity<Body> {
    return this as unknown as ResponseEntity<Body>;
  }

  getBody(): T {
    return this.#body;
  }

  getStatusCode(): number {
    return this.#status;
  }

  /** By lower-case name. */
  getHeaders(): ResponseHeaders {
    return this.#headers;
  }
}
