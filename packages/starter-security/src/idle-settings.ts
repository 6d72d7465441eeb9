import type { ApplicationContext, Logger } from '@vernal/boot';
import type { AuthenticationScheme } from './authentication/authentication-scheme';
import type { Gate } from './chain/gate';
import { ConfiguredUser, type UserDetailsService } from './passwords/user-details';
import { USER, type SecurityUserProperties } from './passwords/user-properties';
import { JoseDecoder } from './tokens/jose-tokens';
import type { JwtDecoder } from './tokens/jwt';
import { JWT, type JwtProperties } from './tokens/jwt-properties';

interface Setup {
  readonly gate: Gate;
  readonly schemes: readonly AuthenticationScheme[];
  readonly user: SecurityUserProperties;
  readonly jwt: JwtProperties;
  readonly users: UserDetailsService | undefined;
  readonly decoder: JwtDecoder | undefined;
}

/** Names the beans and the properties that were set up and take no effect. */
export function warnOfIdleSettings(
  context: ApplicationContext,
  logger: Logger,
  { gate, schemes, user, jwt, users, decoder }: Setup,
): void {
  const used = gate.chains.flatMap((chain) => chain.schemes);
  const isServing =
    context.getEnvironment().getProperty('spring.main.web-application-type', 'none').toLowerCase() !== 'none';
  if (isServing && used.length === 0)
    logger.warn(
      `Nobody can authenticate. Set ${USER}.password or a key under ${JWT}, and name its scheme in any chain of your own.`,
    );
  for (const scheme of schemes.filter((each) => !used.includes(each)))
    logger.warn(`No chain uses ${scheme.constructor.name}. Add it with http.authenticationScheme().`);
  if (context.getEnvironment().getProperty('springdoc.api-docs.enabled', Boolean))
    for (const scheme of new Set(used.filter(({ openApi }) => !openApi)))
      logger.warn(`The OpenAPI document does not ask for ${scheme.constructor.name}. Give that an openApi field.`);
  if (user.password !== undefined && !(users instanceof ConfiguredUser))
    logger.warn(`${USER} has no effect, since the application has a UserDetailsService of its own.`);
  if (!(decoder instanceof JoseDecoder) && (jwt.audiences.length > 0 || (jwt.issuerUri ?? jwt.jwkSetUri) !== undefined))
    logger.warn(
      `The issuer, keys and audiences of ${JWT} are not checked, since the application has a JwtDecoder of its own.`,
    );
}
