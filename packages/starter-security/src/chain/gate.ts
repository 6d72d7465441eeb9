import type { SecurityRequest } from '../authentication/authentication-scheme';
import { misconfigured } from '../authentication/errors';
import type { SecurityContextHolder } from '../authentication/security-context-holder';
import { RequestMatcher } from '../rules/request-matcher';
import { readPath, type Routing } from '../rules/request-path';
import type { MockUsers } from './mock-users';
import { Passage } from './passage';
import { BuiltChain, DEFAULT_HEADERS, type ChainParts, type SecurityFilterChain } from './security-filter-chain';

/** For the requests that no chain matches. */
const NO_CHAIN: ChainParts = {
  matchers: RequestMatcher.of(['/**']),
  rules: [],
  schemes: [],
  limits: [],
  headers: DEFAULT_HEADERS,
};

/** What every server asks about every request. */
export class Gate {
  readonly chains: readonly ChainParts[];

  constructor(
    chains: readonly SecurityFilterChain[],
    readonly holder: SecurityContextHolder,
    private readonly mockUsers: MockUsers,
  ) {
    this.chains = chains.map((chain) => {
      if (chain instanceof BuiltChain) return chain.parts;
      throw misconfigured(
        'A SecurityFilterChain bean was not built by HttpSecurity.',
        'End its method with http.build().',
      );
    });
    for (const [at, { matchers }] of this.chains.entries()) {
      const earlier = this.chains.slice(0, at).flatMap((chain) => chain.matchers);
      const hidden = matchers.find((matcher) => earlier.some((other) => other.covers(matcher)));
      if (hidden) {
        const description = `The chain for ${hidden.toString()} can never match: an earlier one takes all its requests.`;
        throw misconfigured(description, 'Give the narrower chain a securityMatcher() and the lower @Order.');
      }
    }
  }

  /** Throws for a path that is ambiguous. */
  open(target: string, routing: Routing, { method, ip, header }: Omit<SecurityRequest, 'path'>): Passage {
    const path = readPath(target, routing);
    const request = { method, path: `/${path.segments.join('/')}`, ip, header };
    const chain = this.chains.find(({ matchers }) => matchers.some((matcher) => matcher.matches(method, path)));
    return new Passage(chain ?? NO_CHAIN, request, path, this.mockUsers.find(request));
  }
}

/** The security headers of an answer, but those that it has already. */
export function addHeaders(
  passage: Passage | undefined,
  { isSecure, status }: { readonly isSecure: boolean; readonly status: number },
  has: (name: string) => boolean,
  set: (name: string, value: string) => unknown,
): void {
  const { headers } = passage?.chain ?? NO_CHAIN;
  for (const name in headers) {
    const value = headers[name];
    if (!value || has(name) || (name === 'strict-transport-security' && !isSecure)) continue;
    // It would overrule these two, and a 304's headers replace those that a cache has stored.
    if (name !== 'cache-control' || !(status === 304 || has('expires') || has('pragma'))) set(name, value);
  }
}
