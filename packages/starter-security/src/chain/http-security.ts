import type { AuthenticationScheme } from '../authentication/authentication-scheme';
import { misconfigured, refuseUnknownOptions } from '../authentication/errors';
import type { AuthenticationManager } from '../passwords/authentication-manager';
import { BasicScheme } from '../passwords/basic-scheme';
import { RateLimit, type RateLimitOptions } from '../rules/rate-limit';
import type { RateLimitStore } from '../rules/rate-limit-store';
import { RequestMatcher } from '../rules/request-matcher';
import { RuleList, type RequestRules } from '../rules/request-rules';
import { BearerScheme, type JwtConverter } from '../tokens/bearer-scheme';
import type { JwtDecoder } from '../tokens/jwt';
import { JWT } from '../tokens/jwt-properties';
import { BuiltChain, DEFAULT_HEADERS, type ExceptionHandling, type SecurityFilterChain } from './security-filter-chain';

/** How a chain reads tokens. */
export interface JwtOptions {
  /** The word before the token in the `Authorization` header. By default `Bearer`. */
  readonly scheme?: string;
  /** By default the `JwtDecoder` bean. */
  readonly decoder?: JwtDecoder;
  /** Makes the caller of a verified token, or throws an `AuthenticationError`. By default the properties say how. */
  readonly jwtAuthenticationConverter?: JwtConverter;
}

/** Builds a {@link SecurityFilterChain}. Each bean that injects it gets a new one. */
export abstract class HttpSecurity {
  /** Limits the chain to some paths. */
  abstract securityMatcher(...patterns: [string, ...string[]]): this;
  abstract authorizeHttpRequests(configure: (rules: RequestRules) => RequestRules | void): this;
  abstract httpBasic(options?: { readonly realmName?: string }): this;
  abstract oauth2ResourceServer(configure: (server: { jwt(options?: JwtOptions): void }) => void): this;
  /** Adds a scheme of your own. Schemes are asked in the order in which they were added. */
  abstract authenticationScheme(scheme: AuthenticationScheme): this;
  abstract rateLimit(options: RateLimitOptions): this;
  /** Adds to the security headers, or changes them. `false` leaves one out. */
  abstract headers(headers: Readonly<Record<string, string | false>>): this;
  abstract exceptionHandling(handlers: ExceptionHandling): this;
  abstract build(): SecurityFilterChain;
}

export interface SchemeBeans {
  readonly manager: AuthenticationManager | undefined;
  readonly decoder: JwtDecoder | undefined;
  readonly converter: JwtConverter;
}

export class ChainBuilder extends HttpSecurity {
  readonly #matchers: RequestMatcher[] = [];
  readonly #rules = new RuleList();
  readonly #schemes: AuthenticationScheme[] = [];
  readonly #limits: RateLimit[] = [];
  readonly #headers: Record<string, string | false> = { ...DEFAULT_HEADERS };
  #handlers: ExceptionHandling = {};

  constructor(
    readonly beans: SchemeBeans,
    private readonly rateLimits?: RateLimitStore,
  ) {
    super();
  }

  securityMatcher(...patterns: string[]): this {
    this.#matchers.push(...RequestMatcher.of(patterns));
    return this;
  }

  authorizeHttpRequests(configure: (rules: RequestRules) => unknown): this {
    if (typeof (configure(this.#rules) as Partial<Promise<unknown>> | undefined)?.then !== 'function') return this;
    throw misconfigured(
      'authorizeHttpRequests() was given an async function.',
      'Wait for what the rules need before you call it.',
    );
  }

  httpBasic({ realmName = 'Realm', ...others }: { realmName?: string } = {}): this {
    refuseUnknownOptions('httpBasic()', others);
    if (!/^[ !#-[\]-~]+$/.test(realmName))
      throw misconfigured('The realmName cannot stand in a header.', 'Use ASCII without quotes or backslashes.');
    if (!this.beans.manager)
      throw misconfigured(
        'httpBasic() has no users.',
        'Set spring.security.user.password, or declare a bean with the type UserDetailsService.',
      );
    return this.authenticationScheme(new BasicScheme(this.beans.manager, realmName));
  }

  oauth2ResourceServer(configure: (server: { jwt(options?: JwtOptions): void }) => void): this {
    const before = this.#schemes.length;
    configure({ jwt: (options = {}) => this.#jwt(options) });
    if (this.#schemes.length > before) return this;
    throw misconfigured(
      'oauth2ResourceServer() names no kind of token.',
      'Write oauth2ResourceServer((server) => server.jwt()).',
    );
  }

  authenticationScheme(scheme: AuthenticationScheme): this {
    if (typeof scheme?.authenticate !== 'function')
      throw misconfigured(
        'authenticationScheme() was given no scheme.',
        'Give it an object with authenticate(request).',
      );
    this.#schemes.push(scheme);
    return this;
  }

  rateLimit(options: RateLimitOptions): this {
    this.#limits.push(new RateLimit(options));
    return this;
  }

  headers(headers: Readonly<Record<string, string | false>>): this {
    refuseFunction('headers()', headers);
    for (const [name, value] of Object.entries(headers)) {
      if (!/^[\w-]+$/.test(name) || (value !== false && (typeof value !== 'string' || !/^[ -~]+$/.test(value))))
        throw misconfigured(`The header ${JSON.stringify(name)} is not valid.`, 'Give it one line of ASCII, or false.');
      this.#headers[name.toLowerCase()] = value;
    }
    return this;
  }

  exceptionHandling(handlers: ExceptionHandling): this {
    refuseFunction('exceptionHandling()', handlers);
    const { authenticationEntryPoint: _entryPoint, accessDeniedHandler: _handler, ...others } = handlers;
    refuseUnknownOptions('exceptionHandling()', others);
    this.#handlers = { ...this.#handlers, ...handlers };
    return this;
  }

  build(): SecurityFilterChain {
    const rules = this.#rules.finish();
    if (rules.length === 0)
      throw misconfigured(
        'A SecurityFilterChain has no rules.',
        'Add authorizeHttpRequests((rules) => rules.anyRequest().authenticated()).',
      );
    const matchers = this.#matchers.length > 0 ? [...this.#matchers] : RequestMatcher.of(['/**']);
    for (const matcher of [...rules.map((rule) => rule.matcher), ...this.#limits.flatMap((limit) => limit.matchers)]) {
      if (matchers.some((own) => own.overlaps(matcher))) continue;
      const description = `The rule for ${matcher.toString()} can never match: its chain is for ${matchers.join(', ')}.`;
      throw misconfigured(description, "Write the whole path, with the securityMatcher's part.");
    }
    const { rateLimits } = this;
    if (rateLimits) this.#limits.forEach((limit, index) => limit.share(rateLimits, `${matchers.join()} ${index}`));
    const [schemes, limits, headers] = [[...this.#schemes], [...this.#limits], { ...this.#headers }];
    return new BuiltChain({ ...this.#handlers, matchers, rules, schemes, limits, headers });
  }

  #jwt(options: JwtOptions): void {
    refuseFunction('jwt()', options);
    const {
      scheme = 'Bearer',
      decoder = this.beans.decoder,
      jwtAuthenticationConverter = this.beans.converter,
      ...others
    } = options;
    refuseUnknownOptions('jwt()', others);
    if (!/^[\w-]+$/.test(scheme)) throw misconfigured('The scheme of jwt() is not one word.', "Write it like 'Token'.");
    if (!decoder)
      throw misconfigured(
        'jwt() has no key.',
        `Set issuer-uri, jwk-set-uri, public-key-location or secret-key under ${JWT}, or declare a JwtDecoder bean.`,
      );
    this.authenticationScheme(new BearerScheme(decoder, jwtAuthenticationConverter, scheme));
  }
}

/** Spring takes a customizer in these places. */
function refuseFunction(owner: string, options: unknown): void {
  if (typeof options === 'function')
    throw misconfigured(`${owner} was given a function.`, 'Give it an object of options.');
}
