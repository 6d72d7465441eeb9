import { reasonPhrase } from './http-status';

/** The body of an error response, by RFC 9457. A handler may return one. */
export class ProblemDetail {
  type = 'about:blank';
  title: string;
  /** By default the path of the request. */
  instance: string | undefined;
  readonly properties: Record<string, unknown> = {};

  constructor(
    public status: number,
    public detail?: string,
  ) {
    this.title = reasonPhrase(status);
  }

  static forStatus(status: number): ProblemDetail {
    return new ProblemDetail(status);
  }

  static forStatusAndDetail(status: number, detail: string): ProblemDetail {
    return new ProblemDetail(status, detail);
  }

  setType(type: string | URL): this {
    return Object.assign(this, { type: String(type) });
  }

  setTitle(title: string): this {
    return Object.assign(this, { title });
  }

  setDetail(detail: string): this {
    return Object.assign(this, { detail });
  }

  setInstance(instance: string | URL): this {
    return Object.assign(this, { instance: String(instance) });
  }

  /** Adds a member beside the standard ones, which it cannot replace. */
  setProperty(name: string, value: unknown): this {
    this.properties[name] = value;
    return this;
  }

  toJSON(): Record<string, unknown> {
    const { type, title, status, detail, instance } = this;
    const standard = { type, title, status, detail, instance };
    // The standard members come first in the text, and have the last word.
    return { ...standard, ...this.properties, ...standard };
  }
}
