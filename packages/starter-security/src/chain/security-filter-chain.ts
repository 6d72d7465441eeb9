import type { AuthenticationScheme, SecurityRequest } from '../authentication/authentication-scheme';
import type { AccessDeniedError, AuthenticationError } from '../authentication/errors';
import type { RateLimit } from '../rules/rate-limit';
import type { RequestMatcher } from '../rules/request-matcher';
import type { Rule } from '../rules/request-rules';

/** Answers of your own in place of the problem details. `WWW-Authenticate` is added to one that lacks it. */
export interface ExceptionHandling {
  readonly authenticationEntryPoint?: (
    request: SecurityRequest,
    error: AuthenticationError,
  ) => Response | Promise<Response>;
  readonly accessDeniedHandler?: (request: SecurityRequest, error: AccessDeniedError) => Response | Promise<Response>;
}

/** How some requests are guarded. `HttpSecurity` builds one. Of several, the first in `@Order` that matches is used. */
export abstract class SecurityFilterChain {
  declare private readonly buildWithHttpSecurity: never;
}

export interface ChainParts extends ExceptionHandling {
  readonly matchers: readonly RequestMatcher[];
  readonly rules: readonly Rule[];
  readonly schemes: readonly AuthenticationScheme[];
  readonly limits: readonly RateLimit[];
  readonly headers: Readonly<Record<string, string | false>>;
}

export class BuiltChain extends SecurityFilterChain {
  constructor(readonly parts: ChainParts) {
    super();
  }
}

export const DEFAULT_HEADERS = {
  'cache-control': 'no-cache, no-store, max-age=0, must-revalidate',
  'referrer-policy': 'no-referrer',
  'strict-transport-security': 'max-age=31536000; includeSubDomains',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
  'x-xss-protection': '0',
};
