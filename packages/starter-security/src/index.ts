export { SecurityAutoConfiguration } from './security-auto-configuration';

export { Authentication, type AuthenticationInit } from './authentication/authentication';
export { AuthenticationScheme, type SecurityRequest } from './authentication/authentication-scheme';
export { AccessDeniedError, AuthenticationError } from './authentication/errors';
export { SecurityContextHolder } from './authentication/security-context-holder';

export { HttpSecurity, type JwtOptions } from './chain/http-security';
export { SecurityFilterChain, type ExceptionHandling } from './chain/security-filter-chain';
export type { RateLimitOptions } from './rules/rate-limit';
export { RateLimitStore, type SharedRateLimit } from './rules/rate-limit-store';
export type { AccessRule, RequestAccess, RequestRules } from './rules/request-rules';

export { PreAuthorize } from './methods/pre-authorize';
export { AuthenticationPrincipal } from './stacks/authentication-principal';

export { AuthenticationManager } from './passwords/authentication-manager';
export { BCryptPasswordEncoder, PasswordEncoder } from './passwords/password-encoder';
export { UserDetailsService, type UserDetails } from './passwords/user-details';

export { Jwt, JwtDecoder, JwtEncoder } from './tokens/jwt';
