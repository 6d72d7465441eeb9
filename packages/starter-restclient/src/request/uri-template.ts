import { invalidRequest } from '../errors/errors';

/** What can stand in a URI. A date is written in ISO 8601. */
export type UriValue = string | number | bigint | boolean | Date;

/** A URI as the caller gave it. */
export interface UriDraft {
  readonly template: string | URL;
  readonly variables: readonly unknown[];
  readonly query: readonly (readonly [name: string, value: unknown])[];
}

const VARIABLE = /\{([\w.-]+)\}/g;
const PARTS = /^([a-z][a-z\d+.-]*:\/\/[^/\\?#]*)?([^?#]*)(?:\?([^#]*))?(#.*)?$/is;
const DOTS = /^(\.|%2e){1,2}$/i;

/** A URI's path as it was written, for errors and metrics. An absolute one without variables may itself be a secret. */
export function labelOf(template: string | URL): string | undefined {
  if (typeof template !== 'string') return undefined;
  const [, origin, path = ''] = PARTS.exec(template)!;
  if (origin && !path.includes('{')) return undefined;
  return encodeLiteral(path.startsWith('/') ? path : `/${path}`);
}

/** The URL that a draft stands for. A variable stays within its segment or its parameter, whatever it holds. */
export function expandUri({ template, variables, query }: UriDraft, base: URL | undefined): URL {
  if (typeof template !== 'string' && !(template instanceof URL))
    throw invalidRequest('A URI is text or a URL.', "Write uri('/books/{id}', id), and add to it with queryParam().");
  const values = new Variables(variables);
  const url = typeof template === 'string' ? expandTemplate(template, values, base) : new URL(template);
  values.refuseUnused();
  if (!isHttp(url)) throw invalidRequest('The URI is neither http nor https.', 'Give one that is.');
  const added = query.flatMap(([name, value]) =>
    [value].flat().map((item) => `${encode('a name in the query', name)}=${encode(`the parameter ${name}`, item)}`),
  );
  url.search = `?${[url.search.slice(1), ...added].filter(Boolean).join('&')}`.replace(/^\?$/, '');
  url.hash = '';
  return url;
}

export const isHttp = ({ protocol }: URL): boolean => protocol === 'http:' || protocol === 'https:';

function expandTemplate(template: string, values: Variables, base: URL | undefined): URL {
  const [, origin, path = '', query, fragment] = PARTS.exec(template)!;
  if (!origin && fragment !== undefined)
    throw invalidRequest('The URI has a "#", after which nothing would be sent.', 'Pass such text as a variable.');
  const root = origin?.replace(VARIABLE, (_all, name: string) => {
    const value = values.take(name);
    if (/^[\w-]+(\.[\w-]+)*$/.test(value)) return value;
    throw invalidRequest(`The variable {${name}} is no part of a host's name.`, 'Check it before the call.');
  });
  const segments = path.split('/').map((segment) => expandSegment(segment, values, origin === undefined));
  const search =
    query === undefined ? '' : encodeLiteral(query).replace(VARIABLE, (_all, name: string) => values.take(name));
  if (root !== undefined) {
    const text = `${root}${segments.join('/')}${query === undefined ? '' : `?${search}`}`;
    if (URL.canParse(text)) return new URL(text);
    throw invalidRequest('The URI is not a valid URL.', 'Correct its host or its port.');
  }
  if (!base)
    throw invalidRequest(
      'The URI is relative, and the client has no base URL.',
      'Set its base-url, or give a whole URL.',
    );
  // Not by resolving, which would let "//host" choose the origin and "/books" drop the base's path.
  const url = new URL(base);
  if (path) url.pathname = `${base.pathname.replace(/\/$/, '')}/${segments.join('/').replace(/^\//, '')}`;
  if (search) url.search = `?${base.search ? `${base.search.slice(1)}&` : ''}${search}`;
  return url;
}

/** No encoding saves `.` and `..`: a URL's parser, and many a server's, resolves `%2E` as well. */
function expandSegment(segment: string, values: Variables, isRelative: boolean): string {
  let variable: string | undefined;
  const expanded = encodeLiteral(segment).replace(VARIABLE, (_all, name: string) => {
    const value = values.take((variable = name));
    if (value !== '') return value;
    throw invalidRequest(`The variable {${name}} is empty, which would change the path.`, 'Check it before the call.');
  });
  if (!DOTS.test(expanded) || (!isRelative && variable === undefined)) return expanded;
  throw invalidRequest(
    `${variable === undefined ? 'The URI has a segment that' : `The variable {${variable}}`} is "." or "..", which would change the path.`,
    'Check it before the call.',
  );
}

/** What a URL's parser would drop, or take for a slash, and a percent sign that begins no escape. */
function encodeLiteral(text: string): string {
  return text.replace(/[^\x21-\x5b\x5d-\uffff]|%(?![\da-f]{2})/gi, encodeURIComponent);
}

/** Takes values by name from one object, or else in the order of the template. */
class Variables {
  readonly #named: Readonly<Record<string, unknown>> | undefined;
  #used = 0;

  constructor(private readonly given: readonly unknown[]) {
    const [first] = given;
    const isRecord = Object.prototype.toString.call(first) === '[object Object]';
    if (given.length === 1 && isRecord) this.#named = first as Record<string, unknown>;
  }

  take(name: string): string {
    const value = this.#named ? this.#named[name] : this.given[this.#used];
    this.#used++;
    return encode(`the variable {${name}}`, value);
  }

  /** An object may well have more fields than the template needs. */
  refuseUnused(): void {
    if (this.#used < this.given.length)
      throw invalidRequest('The URI was given more values than it has variables.', 'Add a query with queryParam().');
  }
}

/** Leaves only RFC 3986's unreserved characters. */
function encode(what: string, value: unknown): string {
  const escape = (character: string): string => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(textOf(what, value)).replace(/[!'()*]/g, escape);
}

/** Refuses what would be sent as `undefined`, `[object Object]` or U+FFFD. */
export function textOf(what: string, value: unknown): string {
  if (typeof value === 'string' && !/\p{Surrogate}/u.test(value)) return value;
  if (typeof value === 'bigint' || typeof value === 'boolean' || Number.isFinite(value)) return String(value);
  const isDate = Object.prototype.toString.call(value) === '[object Date]';
  if (isDate && !Number.isNaN((value as Date).getTime())) return (value as Date).toISOString();
  throw invalidRequest(
    `There is no ${value === undefined || value === null ? '' : 'usable '}value for ${what}.`,
    'Give well-formed text, a finite number, a bigint, a boolean or a valid date.',
  );
}
