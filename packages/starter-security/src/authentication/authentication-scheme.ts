import type { Authentication } from './authentication';
import type { AccessDeniedError, AuthenticationError } from './errors';

/** A request as security sees it, on any server. */
export interface SecurityRequest {
  readonly method: string;
  /** Decoded, below the context path, and without a trailing slash. */
  readonly path: string;
  /** The client's address. A request that came over no socket has none. */
  readonly ip: string | undefined;
  /** A header, by its name in any case. */
  header(name: string): string | undefined;
}

/** A way to tell who is calling, such as API keys. */
export abstract class AuthenticationScheme {
  /** How the OpenAPI document describes it: the scheme's name there, and its Security Scheme Object. */
  declare readonly openApi?: { readonly name: string; readonly scheme: object };

  /** Gives nothing if the request has no credentials of this kind. For wrong ones, it throws an `AuthenticationError`. */
  abstract authenticate(request: SecurityRequest): Authentication | undefined | Promise<Authentication | undefined>;

  /** Its part of `WWW-Authenticate`. It is given the error if that concerns credentials of this kind. */
  challenge?(error?: AuthenticationError | AccessDeniedError): string | undefined;
}

/** What follows the scheme's name, given in lower case, in the `Authorization` header. */
export function credentialsOf(request: SecurityRequest, scheme: string): string | undefined {
  const header = request.header('authorization');
  if (header?.slice(0, scheme.length).toLowerCase() !== scheme) return undefined;
  const rest = header.slice(scheme.length);
  return rest === '' || rest.startsWith(' ') ? rest.trim() : undefined;
}
