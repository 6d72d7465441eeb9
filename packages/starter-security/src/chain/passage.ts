import { Authentication } from '../authentication/authentication';
import type { AuthenticationScheme, SecurityRequest } from '../authentication/authentication-scheme';
import { AccessDeniedError, AuthenticationError, denialOf, type Refusal } from '../authentication/errors';
import type { RequestPath } from '../rules/request-path';
import type { Rule } from '../rules/request-rules';
import type { ChainParts } from './security-filter-chain';

/** One request on its way through a chain. */
export class Passage {
  /** The scheme that the request has credentials for. */
  #scheme: AuthenticationScheme | undefined;

  constructor(
    readonly chain: ChainParts,
    private readonly request: SecurityRequest,
    private readonly path: RequestPath,
    public authentication: Authentication | undefined,
  ) {}

  /** Rejects unless the request may go on. */
  async admit(isHealth: boolean): Promise<void> {
    const { chain, request, path } = this;
    // A probe that is turned away would have the process restarted, just when it is busiest.
    const limits = isHealth
      ? chain.limits.filter(({ matchers }) => !matchers.some((each) => each.isCatchAll))
      : chain.limits;
    // These come first, so that wrong guesses count, and cost no hashing.
    for (const limit of limits) if (limit.by !== 'user') await limit.count(request, path);
    try {
      for (const scheme of chain.schemes) {
        if (this.authentication) break;
        this.#scheme = scheme;
        const found = await scheme.authenticate(request);
        if (found instanceof Authentication) this.authentication = found;
        else if (found === undefined || found === null) this.#scheme = undefined;
        else
          throw new TypeError(`${scheme.constructor.name}.authenticate() gave something other than an Authentication.`);
      }
    } finally {
      for (const limit of limits) if (limit.by === 'user') await limit.count(request, path, this.authentication);
    }

    const rule = chain.rules.find(({ matcher }) => matcher.matches(request.method, path));
    if (isHealth && (!rule || rule.matcher.isCatchAll)) return;
    const verdict = rule && this.#ask(rule, path);
    if (verdict !== true && (await verdict) !== true) throw denialOf(this.authentication);
    if (!path.hasTrailingSlash) return;
    // To a plugin's route /books/:id, the path /books/ has an empty id.
    const longer = { ...path, segments: [...path.segments, ''] };
    const other = chain.rules.find(
      ({ matcher }) => matcher.matches(request.method, longer) && !matcher.matches(request.method, path),
    );
    if (other && (await this.#ask(other, longer)) !== true) throw denialOf(this.authentication);
  }

  /** As in Spring, a caller without credentials is asked for them, whoever has denied access. */
  translate<T>(error: T): T | AuthenticationError {
    if (!(error instanceof AccessDeniedError) || this.authentication || this.#scheme) return error;
    return Object.assign(new AuthenticationError(error.message), { cause: error });
  }

  /** The `WWW-Authenticate` for an error, or empty text. */
  challengeFor(error: unknown): string {
    if (error instanceof AccessDeniedError) return this.#scheme?.challenge?.(error) ?? '';
    if (!(error instanceof AuthenticationError)) return '';
    const challenges = this.chain.schemes.flatMap(
      (scheme) => scheme.challenge?.(scheme === this.#scheme ? error : undefined) ?? [],
    );
    // A 401 must have a challenge.
    return challenges.join(', ') || 'Bearer';
  }

  /** The application's own answer to an error, if it has one. */
  reshape(error: unknown): Promise<Response> | undefined {
    const { authenticationEntryPoint, accessDeniedHandler } = this.chain;
    const handler =
      error instanceof AuthenticationError
        ? authenticationEntryPoint
        : error instanceof AccessDeniedError && accessDeniedHandler;
    if (!handler) return undefined;
    return (async () => this.challenging(await handler(this.request, error as Refusal), error))();
  }

  challenging(response: Response, error: unknown): Response {
    if (typeof response?.status !== 'number') throw new TypeError('A handler of exceptionHandling() gave no Response.');
    const challenge = this.challengeFor(error);
    if (!challenge || response.headers.has('www-authenticate')) return response;
    const copy = new Response(response.body, response);
    copy.headers.set('www-authenticate', challenge);
    return copy;
  }

  #ask({ allows, matcher }: Rule, path: RequestPath): boolean | Promise<boolean> {
    return allows(this.authentication, this.request, matcher.variablesOf(path));
  }
}
