import { ProblemDetail } from './problem-detail';
import type { ResponseHeaders } from './response-entity';

/** Thrown to answer with a status. The client sees the reason, unless the status is 500. */
export class ResponseStatusError extends Error {
  /** What is sent. Change it to add members. */
  readonly body: ProblemDetail;
  readonly headers: ResponseHeaders;

  constructor(
    readonly status: number,
    readonly reason?: string,
    options: ErrorOptions & { readonly headers?: ResponseHeaders } = {},
  ) {
    const body = new ProblemDetail(status, status === 500 ? undefined : reason);
    // Spring's third argument is the cause itself.
    super(reason ?? body.title, options instanceof Error ? { cause: options } : options);
    this.name = new.target.name;
    this.body = body;
    this.headers = (options instanceof Error ? undefined : options.headers) ?? {};
  }
}

/** One thing that is wrong with a request. */
export interface FieldError {
  readonly in: 'path' | 'query' | 'header' | 'cookie' | 'body';
  /** Such as `limit` or `authors[0].name`. Empty for the body as a whole. */
  readonly field: string;
  readonly message: string;
}

/** A body with a million bad items should not get a million complaints. */
const MOST_ERRORS = 50;

/** The 400 for input that is missing, does not convert, or fails its schema. */
export class InvalidRequestError extends ResponseStatusError {
  readonly errors: readonly FieldError[];

  constructor(errors: readonly FieldError[]) {
    const first = errors.slice(0, 3).map((error) => `${error.field || error.in}: ${error.message}`);
    super(400, first.join('; ') + (errors.length > 3 ? `; and ${errors.length - 3} more` : ''));
    this.errors = errors.slice(0, MOST_ERRORS);
    this.body.setProperty('errors', this.errors);
  }
}
