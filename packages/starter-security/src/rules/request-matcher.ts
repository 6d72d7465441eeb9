import { misconfigured } from '../authentication/errors';
import { splitPath, type RequestPath } from './request-path';

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'TRACE'] as const;
export type HttpMethod = (typeof METHODS)[number];

/** Plain text, or what stands before and after a wildcard. */
interface Segment {
  readonly prefix: string;
  readonly suffix?: string;
  readonly variable?: string;
}

const REST = /^(\*\*|\{\*\w+\})$/;
const WILDCARD = /^([^*{]*)(?:\*|\{(\w+)[^]*\})(?:.*[*}])?([^*}]*)$/;
const VALID = /^(:\w+|(?!:)[^*{}?#%\\]*(\*|(?<!\$)\{\w+\})?[^*{}?#%\\]*)$/;

/** A verb and a path pattern. GET covers HEAD, and a trailing slash does not count. */
export class RequestMatcher {
  readonly #segments: readonly Segment[];
  readonly #isOpenEnded: boolean;

  /** Takes a route's pattern too. What a rule cannot say, such as a regular expression, counts as a wildcard there. */
  constructor(
    readonly method: string | undefined,
    readonly pattern: string,
  ) {
    const parts = splitPath(pattern);
    this.#isOpenEnded = REST.test(parts.at(-1) ?? '');
    this.#segments = (this.#isOpenEnded ? parts.slice(0, -1) : parts).map((part) => {
      const [, prefix = part, variable, suffix] = WILDCARD.exec(part.replace(/^:(\w+).*/, '{$1}')) ?? [];
      return { prefix, suffix, variable };
    });
  }

  /** From what a user has written: perhaps a verb, and then patterns. */
  static of(given: readonly string[]): RequestMatcher[] {
    const method = METHODS.find((verb) => verb === given[0]);
    const patterns = method ? given.slice(1) : given;
    if (given.length === 0) throw misconfigured('A rule names no path.', 'Give it a pattern, or use anyRequest().');
    return (patterns.length > 0 ? patterns : ['/**']).map((pattern) => {
      const parts = typeof pattern === 'string' && /^\/(?!.*\/\/)(?!\/)/.test(pattern) ? splitPath(pattern) : ['.'];
      const isValid = (part: string, at: number): boolean =>
        REST.test(part) ? at === parts.length - 1 : VALID.test(part) && !/^\.\.?$|^\s|\s$/.test(part);
      if (parts.every(isValid)) return new RequestMatcher(method, pattern);
      throw misconfigured(
        `The pattern ${JSON.stringify(pattern)} can never match.`,
        'Write a decoded path such as /books/{id}, /img/*.png or /admin/**: one wildcard in a segment, ** only at the end, and no query, placeholder or regular expression. A verb goes first, in capitals.',
      );
    });
  }

  get isCatchAll(): boolean {
    return this.#isOpenEnded && this.#segments.length === 0;
  }

  matches(method: string, { segments, ignoresCase }: Omit<RequestPath, 'hasTrailingSlash'>): boolean {
    const own = this.#segments;
    if (!this.#takes(method) || (this.#isOpenEnded ? segments.length < own.length : segments.length !== own.length))
      return false;
    return own.every((segment, at) =>
      ignoresCase ? fits(lowered(segment), segments[at]!.toLowerCase()) : fits(segment, segments[at]!),
    );
  }

  variablesOf({ segments }: Pick<RequestPath, 'segments'>): Record<string, string> {
    const variables: Record<string, string> = {};
    for (const [at, { variable, prefix, suffix }] of this.#segments.entries())
      if (variable) variables[variable] = segments[at]!.slice(prefix.length, segments[at]!.length - suffix!.length);
    return variables;
  }

  /** Whether it matches every request that the other does. */
  covers(other: RequestMatcher): boolean {
    const [own, others] = [this.#segments, other.#segments];
    const isLongEnough = this.#isOpenEnded
      ? others.length >= own.length
      : !other.#isOpenEnded && others.length === own.length;
    const includes = (a: Segment, b: Segment): boolean =>
      b.suffix === undefined
        ? fits(a, b.prefix)
        : a.suffix !== undefined && b.prefix.startsWith(a.prefix) && b.suffix.endsWith(a.suffix);
    return this.#takes(other.method) && isLongEnough && own.every((segment, at) => includes(segment, others[at]!));
  }

  /** Whether some request matches both. */
  overlaps(other: RequestMatcher): boolean {
    const [short, long] = this.#segments.length <= other.#segments.length ? [this, other] : [other, this];
    const meet = (a: Segment, b: Segment): boolean => {
      if (b.suffix === undefined) return fits(a, b.prefix);
      if (a.suffix === undefined) return fits(b, a.prefix);
      return (
        (a.prefix.startsWith(b.prefix) || b.prefix.startsWith(a.prefix)) &&
        (a.suffix.endsWith(b.suffix) || b.suffix.endsWith(a.suffix))
      );
    };
    return (
      (this.#takes(other.method) || other.#takes(this.method)) &&
      (short.#isOpenEnded || short.#segments.length === long.#segments.length) &&
      short.#segments.every((segment, at) => meet(segment, long.#segments[at]!))
    );
  }

  toString(): string {
    return this.method ? `${this.method} ${this.pattern}` : this.pattern;
  }

  #takes(method: string | undefined): boolean {
    return this.method === undefined || this.method === method || (this.method === 'GET' && method === 'HEAD');
  }
}

function fits({ prefix, suffix }: Segment, text: string): boolean {
  if (suffix === undefined) return text === prefix;
  return text.length >= prefix.length + suffix.length && text.startsWith(prefix) && text.endsWith(suffix);
}

function lowered({ prefix, suffix }: Segment): Segment {
  return { prefix: prefix.toLowerCase(), suffix: suffix?.toLowerCase() };
}
