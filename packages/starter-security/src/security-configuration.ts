import {
  all,
  allByName,
  ApplicationContext,
  Bean,
  Conditional,
  ConditionalOnBean,
  ConditionalOnMissingBean,
  Configuration,
} from '@vernal/boot';
import { EnableConfigurationProperties, Import, Lazy, LoggerFactory, optional } from '@vernal/boot';
import { Role, Scope, type ConditionContext, type ConditionOutcome, type Logger } from '@vernal/boot';
import { AuthenticationScheme } from './authentication/authentication-scheme';
import { misconfigured, withOrigin } from './authentication/errors';
import { SecurityContextHolder } from './authentication/security-context-holder';
import { chainsInUse } from './chain/chain-beans';
import { Gate } from './chain/gate';
import { ChainBuilder, HttpSecurity } from './chain/http-security';
import { MockUsers } from './chain/mock-users';
import { RouteAccess } from './chain/route-access';
import { SecurityFilterChain } from './chain/security-filter-chain';
import { warnOfIdleSettings } from './idle-settings';
import { MethodSecurity } from './methods/method-security';
import { MethodRuleCheck } from './methods/pre-authorize';
import { AuthenticationManager, UserAuthenticationManager } from './passwords/authentication-manager';
import { asStored, DelegatingPasswordEncoder, PasswordEncoder } from './passwords/password-encoder';
import { ConfiguredUser, UserDetailsService } from './passwords/user-details';
import { SecurityUserProperties, USER } from './passwords/user-properties';
import { RateLimitStore } from './rules/rate-limit-store';
import { ServerWatch } from './stacks/server-watch';
import { ActuatorSecuritySupport, FastifySecuritySupport, HonoSecuritySupport } from './stacks/stack-support';
import { claimsConverter } from './tokens/bearer-scheme';
import { JoseDecoder, JoseEncoder } from './tokens/jose-tokens';
import { JwtDecoder, JwtEncoder } from './tokens/jwt';
import { JWT, JwtProperties } from './tokens/jwt-properties';
import { localKeys } from './tokens/local-keys';

/** Matches when any of the keys is there, even empty, so that half a configuration is noticed. */
const hasAny =
  (prefix: string, names: string) =>
  (context: ConditionContext): ConditionOutcome => {
    const set = names.split(' ').find((name) => context.getEnvironment().containsProperty(`${prefix}.${name}`));
    const listed = names.replace(/ \S+\[0]/g, '').replaceAll(' ', ', ');
    return { match: set !== undefined, message: `${set ?? `none of ${listed}`} is set under ${prefix}` };
  };

const loggerOf = (context: ApplicationContext): Logger => context.getBean(LoggerFactory).getLogger('vernal.security');

/** The starter's beans. They are apart from the public class, so that their methods are no promise. */
@Configuration({ proxyBeanMethods: false })
@EnableConfigurationProperties(SecurityUserProperties, JwtProperties)
@Import(FastifySecuritySupport, HonoSecuritySupport, ActuatorSecuritySupport)
@Role('infrastructure')
export class VernalSecurityConfiguration {
  @Bean({ type: MethodRuleCheck, inject: [ApplicationContext] })
  @Role('infrastructure')
  static securityMethodRuleCheck(context: ApplicationContext): MethodRuleCheck {
    return new MethodRuleCheck(context);
  }

  /** A child context uses its parent's, so that the parent's beans know the child's callers. */
  @Bean({ type: SecurityContextHolder })
  @ConditionalOnMissingBean()
  @Role('infrastructure')
  securityContextHolder(): SecurityContextHolder {
    return new SecurityContextHolder();
  }

  @Bean({ type: MethodSecurity, inject: [ApplicationContext, SecurityContextHolder] })
  @Role('infrastructure')
  securityMethodGuard(context: ApplicationContext, holder: SecurityContextHolder): MethodSecurity {
    return new MethodSecurity(context, holder);
  }

  @Bean({ type: PasswordEncoder })
  @ConditionalOnMissingBean()
  passwordEncoder(): PasswordEncoder {
    return new DelegatingPasswordEncoder();
  }

  @Bean({ type: UserDetailsService, inject: [SecurityUserProperties, PasswordEncoder] })
  @Conditional(hasAny(USER, 'name password roles roles[0]'))
  @ConditionalOnMissingBean()
  configuredUser({ name, password, roles }: SecurityUserProperties, encoder: PasswordEncoder): UserDetailsService {
    const stored = password && encoder instanceof DelegatingPasswordEncoder ? asStored(password) : password;
    if (name && stored && !/^\$\{.*\}$/.test(password!))
      return new ConfiguredUser({ username: name, password: stored, roles });
    throw misconfigured(
      `${USER} lacks a name, or a password that can be read.`,
      'Set its password to the text, or to a {scrypt} or {bcrypt} hash.',
    );
  }

  @Bean({ type: AuthenticationManager, inject: [UserDetailsService, PasswordEncoder] })
  @ConditionalOnBean(UserDetailsService)
  @ConditionalOnMissingBean()
  authenticationManager(users: UserDetailsService, encoder: PasswordEncoder): AuthenticationManager {
    return new UserAuthenticationManager(users, encoder);
  }

  @Bean({ type: JwtDecoder, inject: [ApplicationContext, JwtProperties] })
  @Conditional(
    hasAny(
      JWT,
      'issuer-uri jwk-set-uri public-key-location private-key-location secret-key audiences audiences[0] jws-algorithms jws-algorithms[0]',
    ),
  )
  @ConditionalOnMissingBean()
  jwtDecoder(context: ApplicationContext, properties: JwtProperties): JwtDecoder {
    return withOrigin(context, () => new JoseDecoder(properties, localKeys(properties, context), loggerOf(context)));
  }

  @Bean({ type: JwtEncoder, inject: [ApplicationContext, JwtProperties] })
  @Conditional(hasAny(JWT, 'private-key-location secret-key'))
  @ConditionalOnMissingBean()
  jwtEncoder(context: ApplicationContext, properties: JwtProperties): JwtEncoder {
    return withOrigin(context, () => new JoseEncoder(properties, localKeys(properties, context)!));
  }

  @Bean({
    type: HttpSecurity,
    inject: [optional(AuthenticationManager), optional(JwtDecoder), JwtProperties, optional(RateLimitStore)],
  })
  @Scope('prototype')
  @Role('infrastructure')
  httpSecurity(
    manager: AuthenticationManager | undefined,
    decoder: JwtDecoder | undefined,
    properties: JwtProperties,
    rateLimits?: RateLimitStore,
  ): HttpSecurity {
    return new ChainBuilder({ manager, decoder, converter: claimsConverter(properties) }, rateLimits);
  }

  /** Every request needs a caller, by any scheme that is set up. */
  @Bean({ type: SecurityFilterChain, inject: [HttpSecurity, all(AuthenticationScheme)] })
  @ConditionalOnMissingBean({ type: SecurityFilterChain, search: 'all' })
  defaultSecurityFilterChain(http: HttpSecurity, schemes: AuthenticationScheme[]): SecurityFilterChain {
    const { manager, decoder } = (http as ChainBuilder).beans;
    if (decoder) http.oauth2ResourceServer((server) => server.jwt());
    if (manager) http.httpBasic();
    for (const scheme of schemes) http.authenticationScheme(scheme);
    return http.authorizeHttpRequests((rules) => rules.anyRequest().authenticated()).build();
  }

  @Bean({ type: MockUsers, inject: [JwtProperties] })
  @Role('infrastructure')
  securityMockUsers(properties: JwtProperties): MockUsers {
    return new MockUsers(properties);
  }

  @Bean({ type: Gate, inject: [ApplicationContext, allByName(SecurityFilterChain), SecurityContextHolder, MockUsers] })
  @Role('infrastructure')
  securityGate(
    context: ApplicationContext,
    chains: Map<string, SecurityFilterChain>,
    holder: SecurityContextHolder,
    mockUsers: MockUsers,
  ): Gate {
    return new Gate(chainsInUse(context, chains), holder, mockUsers);
  }

  @Bean({ type: ServerWatch, inject: [ApplicationContext, Gate] })
  @Role('infrastructure')
  securityServerWatch(context: ApplicationContext, gate: Gate): ServerWatch {
    return new ServerWatch(context, gate);
  }

  @Bean({
    type: RouteAccess,
    inject: [
      ApplicationContext,
      Gate,
      all(AuthenticationScheme),
      SecurityUserProperties,
      JwtProperties,
      optional(UserDetailsService),
      optional(JwtDecoder),
    ],
  })
  @Lazy(false)
  @Role('infrastructure')
  securityRouteAccess(
    context: ApplicationContext,
    gate: Gate,
    schemes: AuthenticationScheme[],
    user: SecurityUserProperties,
    jwt: JwtProperties,
    users: UserDetailsService | undefined,
    decoder: JwtDecoder | undefined,
  ): RouteAccess {
    warnOfIdleSettings(context, loggerOf(context), { gate, schemes, user, jwt, users, decoder });
    return new RouteAccess(context, gate, loggerOf(context));
  }
}
