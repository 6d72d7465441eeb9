import { VernalError } from '@vernal/boot';

/** The base of every error of a client. Its message holds no variable, query or header, and nothing of a body. */
export class RestClientError extends VernalError {}

/** No whole answer came. The request may or may not have been carried out. */
export class ResourceAccessError extends RestClientError {}

/** The connection, or the answer, took too long. */
export class RestClientTimeoutError extends ResourceAccessError {}

/** RFC 9457 problem details, with whatever further members the service has added. */
export interface ProblemDetails {
  readonly type?: string;
  readonly title?: string;
  readonly status?: number;
  readonly detail?: string;
  readonly instance?: string;
  readonly [extension: string]: unknown;
}

interface Answer {
  readonly status: number;
  readonly headers: Headers;
  readonly responseBody?: string;
  readonly problem?: ProblemDetails;
}

/** The service has answered, and not with a success. */
export class RestClientResponseError extends RestClientError {
  readonly status: number;
  declare readonly headers: Headers;
  /** Missing if it was no text, or could not be read within the client's limits. */
  declare readonly responseBody: string | undefined;
  /** The body, if it is `application/problem+json`. */
  declare readonly problem: ProblemDetails | undefined;

  constructor(call: string, { status, headers, responseBody, problem }: Answer) {
    const reason = (require('node:http') as typeof import('node:http')).STATUS_CODES[status];
    super({
      code: 'REST_CLIENT_STATUS',
      description: `${call} was answered with ${status}${reason ? ` ${reason}` : ''}.`,
    });
    this.status = status;
    hide(this, { headers, responseBody, problem });
  }
}

/** A status from 400 to 499. */
export class HttpClientError extends RestClientResponseError {}

/** A status from 500 to 599. */
export class HttpServerError extends RestClientResponseError {}

/** What a Standard Schema has against a value. */
export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
}

/** An answer is too large, is not what its headers say, or does not satisfy its schema. */
export class InvalidResponseError extends RestClientError {
  /** Empty unless a schema has refused it. */
  declare readonly issues: readonly SchemaIssue[];

  constructor(call: string, flaw: string, more: { action?: string; issues?: readonly SchemaIssue[] } = {}) {
    super({ code: 'REST_CLIENT_RESPONSE_INVALID', description: `The answer to ${call} ${flaw}.`, action: more.action });
    hide(this, { issues: more.issues ?? [] });
  }
}

/** A log shows an error's enumerable fields, and a service may echo a secret of the request. */
function hide(error: Error, fields: object): void {
  for (const [name, value] of Object.entries(fields)) Object.defineProperty(error, name, { value: value as unknown });
}

export function invalidRequest(description: string, action: string): RestClientError {
  return new RestClientError({ code: 'REST_CLIENT_REQUEST_INVALID', description, action });
}

export function invalidSetting(description: string, action: string, place?: VernalError['place']): RestClientError {
  return new RestClientError({ code: 'REST_CLIENT_SETTING_INVALID', description, action, place });
}

export function clientClosed(call: string): RestClientError {
  return new RestClientError({
    code: 'REST_CLIENT_CLOSED',
    description: `${call} was given up, because the application is ending.`,
    action: 'Await calls before the close, or raise spring.lifecycle.timeout-per-shutdown-phase.',
  });
}
