import { VernalError } from '@vernal/boot';
import { InvalidResponseError, invalidRequest, ResourceAccessError, RestClientTimeoutError } from '../errors/errors';

/** How errors name a call and its client's settings. */
export interface Naming {
  readonly call: string;
  readonly setting: (key: string) => string;
}

export function timedOut({ call, setting }: Naming, key: 'connect-timeout' | 'read-timeout', millis?: number): Error {
  const what = key === 'connect-timeout' ? 'got no connection' : 'was not answered in full';
  return new RestClientTimeoutError({
    code: 'REST_CLIENT_TIMEOUT',
    description: `${call} ${what} ${millis === undefined ? 'in time' : `within ${millis} ms`}.`,
    action: `See to the service, or raise ${setting(key)}.`,
  });
}

/** A client's error for whatever the network has thrown. */
export function failureOf(error: unknown, naming: Naming): unknown {
  if (error instanceof VernalError) return error;
  const { call, setting } = naming;
  const { code, message, cause } = Object(error) as NodeJS.ErrnoException;
  // fetch, as a request factory, wraps what went wrong.
  const reason = String(code ?? (cause as NodeJS.ErrnoException | undefined)?.code ?? 'no reason was given');
  if (reason === 'UND_ERR_CONNECT_TIMEOUT') return timedOut(naming, 'connect-timeout');
  if (/^UND_ERR_(INVALID_ARG|NOT_SUPPORTED|REQ_CONTENT_LENGTH)/.test(reason))
    return invalidRequest(
      `${call} cannot be sent: ${message}.`,
      'Leave the headers that frame a message to the client.',
    );
  if (/^(Z_|ERR__ERROR_|ERR_BROTLI)/.test(reason)) return new InvalidResponseError(call, 'cannot be decompressed');
  // A parser's error keeps the bytes that it stumbled over.
  if (Object.hasOwn(Object(error) as object, 'data')) Object.defineProperty(error, 'data', { enumerable: false });
  const isCertificate = /CERT|SELF_SIGNED|UNABLE_TO_VERIFY/.test(reason);
  return new ResourceAccessError({
    code: 'REST_CLIENT_UNREACHABLE',
    description: `${call} got no whole answer: ${reason === 'UND_ERR_SOCKET' ? 'the connection was closed' : reason}.`,
    action: isCertificate
      ? "See to the service's certificate. NODE_EXTRA_CA_CERTS adds an authority of your own."
      : `See that the service is running, and that ${setting('base-url')} is right.`,
    cause: error,
  });
}
