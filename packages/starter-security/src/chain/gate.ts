import type { SecurityRequest } from '../authentication/authentication-scheme';
import { misconfigured } from '../authentication/errors';
import type { SecurityContextHolder } from '../authentication/security-context-holder';
import { RequestMatcher } from '../rules/request-matcher';
import { readPath, type Routing } from '../rules/request-path';
import type { MockUsers } from './mock-users';
import { Passage } from './passage';
import { BuiltChain, DEFAULT_HEADERS, type ChainParts, type SecurityFilterChain } from './security-filter-chain';

/** What every server asks about every request. */
export class Gate {
  readonly chains: readonly ChainParts[];
  /** For an answer that no chain has a say in. They are the last chain's, which is the widest. */
  readonly headers: ChainParts['headers'];
  readonly #unmatched: ChainParts;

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
    this.headers = this.chains.at(-1)?.headers ?? DEFAULT_HEADERS;
    this.#unmatched = {
      matchers: RequestMatcher.of(['/**']),
      rules: [],
      schemes: [],
      limits: [],
      headers: this.headers,
    };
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
    return new Passage(chain ?? this.#unmatched, request, path, this.mockUsers.find(request));
  }
}
