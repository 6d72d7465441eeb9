import { invalidRequest } from '../errors/errors';

/** Names in lower case. Not a `Headers`, whose first use loads Node's whole fetch, which no start should pay for. */
export type HeaderValues = ReadonlyMap<string, readonly string[]>;

const NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;

/** Replaces a header. `Headers` would quote a value that it refuses, and that may be a secret. */
export function withHeader(headers: HeaderValues, name: string, values: readonly unknown[]): HeaderValues {
  if (typeof name !== 'string' || !NAME.test(name))
    throw invalidRequest(
      "A header's name has a character that HTTP does not allow.",
      'Give the name and the value apart.',
    );
  const isSound = (value: unknown): value is string => typeof value === 'string' && VALUE.test(value);
  if (values.length > 0 && values.every(isSound)) return new Map(headers).set(name.toLowerCase(), values);
  throw invalidRequest(
    `The header ${name} has no value that can be sent.`,
    'Give text in Latin-1, without line breaks or control characters.',
  );
}

/** A later layer's header replaces an earlier one's. */
export function toHeaders(...layers: readonly HeaderValues[]): Headers {
  const headers = new Headers();
  for (const layer of layers) {
    for (const [name, values] of layer) headers.set(name, values.join(name === 'cookie' ? '; ' : ', '));
  }
  return headers;
}

export function basicAuthorization(username: string, password: string): string {
  if (typeof username !== 'string' || typeof password !== 'string' || username.includes(':'))
    throw invalidRequest('Basic authentication takes a name without a colon, and a password.', 'Give both as text.');
  return `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
}

/** Takes the name and the password out of a URL, and gives the header that stands for them. */
export function takeCredentials(url: URL): HeaderValues {
  if (!url.username && !url.password) return new Map();
  const { unescape } = require('node:querystring') as typeof import('node:querystring');
  const authorization = basicAuthorization(unescape(url.username), unescape(url.password));
  url.username = url.password = '';
  return new Map([['authorization', [authorization]]]);
}

/** No list of the names of credentials could be whole, so this lists what is known to be none. */
const HARMLESS =
  /^(accept(-(charset|encoding|language))?|content-(type|language|encoding)|user-agent|range|traceparent)$/;

/** The headers that another origin may see. */
export function harmless(headers: Headers): Headers {
  return new Headers([...headers].filter(([name]) => HARMLESS.test(name)));
}
