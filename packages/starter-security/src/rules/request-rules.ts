import type { Authentication } from '../authentication/authentication';
import type { SecurityRequest } from '../authentication/authentication-scheme';
import { misconfigured } from '../authentication/errors';
import { RequestMatcher, type HttpMethod } from './request-matcher';

/** A rule of your own. Only `true` lets the request in. `variables` are those of the rule's pattern. */
export type AccessRule = (
  authentication: Authentication | undefined,
  request: SecurityRequest,
  variables: Readonly<Record<string, string>>,
) => boolean | Promise<boolean>;

/** The rules of a chain. The first that matches a request decides, and a request that none matches is denied. */
export interface RequestRules {
  requestMatchers(method: HttpMethod, ...patterns: string[]): RequestAccess;
  requestMatchers(...patterns: [string, ...string[]]): RequestAccess;
  anyRequest(): RequestAccess;
}

/** Who may send the requests that were just named. */
export interface RequestAccess {
  permitAll(): RequestRules;
  denyAll(): RequestRules;
  authenticated(): RequestRules;
  hasRole(role: string): RequestRules;
  hasAnyRole(...roles: string[]): RequestRules;
  hasAuthority(authority: string): RequestRules;
  hasAnyAuthority(...authorities: string[]): RequestRules;
  access(rule: AccessRule): RequestRules;
}

export interface Rule {
  readonly matcher: RequestMatcher;
  /** As it was written, such as `hasRole('ADMIN')`. */
  readonly text: string;
  readonly allows: AccessRule;
}

export const PERMIT_ALL = 'permitAll';
export const DENY_ALL = 'denyAll';

export class RuleList implements RequestRules {
  readonly #rules: Rule[] = [];
  readonly #unfinished = new Set<readonly RequestMatcher[]>();

  requestMatchers(...given: string[]): RequestAccess {
    const matchers = RequestMatcher.of(given);
    this.#unfinished.add(matchers);
    const add = (text: string, allows: AccessRule): this => {
      this.#unfinished.delete(matchers);
      for (const matcher of matchers) {
        const earlier = this.#rules.find((rule) => rule.matcher.covers(matcher));
        if (earlier) {
          const description = `The rule for ${matcher.toString()} can never match: that for ${earlier.matcher.toString()} comes first.`;
          throw misconfigured(description, 'Put the narrower rule first, and anyRequest() last.');
        }
      }
      this.#rules.push(...matchers.map((matcher) => ({ matcher, text, allows })));
      return this;
    };
    const having =
      (name: string, check: 'hasRole' | 'hasAuthority') =>
      (...wanted: string[]) => {
        const isCountRight = name.includes('Any') ? wanted.length > 0 : wanted.length === 1;
        if (!isCountRight || !wanted.every((each) => typeof each === 'string' && each !== ''))
          throw misconfigured(
            `${name}() for ${matchers.join(', ')} has the wrong arguments.`,
            'Give it a name, or its "Any" form several.',
          );
        return add(`${name}('${wanted.join("', '")}')`, (caller) => wanted.some((each) => caller?.[check](each)));
      };
    return {
      permitAll: () => add(PERMIT_ALL, () => true),
      denyAll: () => add(DENY_ALL, () => false),
      authenticated: () => add('authenticated', (caller) => caller !== undefined),
      hasRole: having('hasRole', 'hasRole'),
      hasAnyRole: having('hasAnyRole', 'hasRole'),
      hasAuthority: having('hasAuthority', 'hasAuthority'),
      hasAnyAuthority: having('hasAnyAuthority', 'hasAuthority'),
      access: (rule) => {
        if (typeof rule !== 'function')
          throw misconfigured('access() takes a function.', 'Write (authentication, request) => boolean.');
        return add(`access(${rule.name || 'a function'})`, rule);
      },
    };
  }

  anyRequest(): RequestAccess {
    return this.requestMatchers('/**');
  }

  finish(): Rule[] {
    const [matchers] = this.#unfinished;
    if (!matchers) return [...this.#rules];
    throw misconfigured(
      `The rule for ${matchers.join(', ')} does not say who may call.`,
      'End it with authenticated(), hasRole() or the like.',
    );
  }
}
