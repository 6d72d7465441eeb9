import { Authentication } from '../authentication/authentication';
import {
  credentialsOf,
  type AuthenticationScheme,
  type SecurityRequest,
} from '../authentication/authentication-scheme';
import { AuthenticationError, type Refusal } from '../authentication/errors';
import type { Jwt, JwtDecoder } from './jwt';
import type { JwtProperties } from './jwt-properties';

export type JwtConverter = (jwt: Jwt) => Authentication | Promise<Authentication>;

/** Tokens in the `Authorization` header, as RFC 6750 has them. */
export class BearerScheme implements AuthenticationScheme {
  readonly openApi: AuthenticationScheme['openApi'];
  readonly #lowered: string;

  constructor(
    private readonly decoder: JwtDecoder,
    private readonly convert: JwtConverter,
    private readonly name: string,
  ) {
    this.#lowered = name.toLowerCase();
    const scheme =
      this.#lowered === 'bearer'
        ? { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' }
        : { type: 'apiKey', in: 'header', name: 'Authorization', description: `"${name}", a space, and the token` };
    this.openApi = { name: this.#lowered, scheme };
  }

  authenticate(request: SecurityRequest): Promise<Authentication> | undefined {
    const token = credentialsOf(request, this.#lowered);
    return token === undefined ? undefined : this.decoder.decode(token).then(this.convert);
  }

  challenge(error?: Refusal): string {
    if (!error) return this.name;
    const code = error.status === 403 ? 'insufficient_scope' : 'invalid_token';
    return `${this.name} error="${code}", error_description="${error.message.replace(/[^ !#-[\]-~]/g, '')}"`;
  }
}

/** Takes the name and the authorities from the claims that the properties name. */
export function claimsConverter(properties: JwtProperties): JwtConverter {
  const { principalClaimName } = properties;
  return (jwt) => {
    const name = claimAt(jwt.claims, principalClaimName);
    if (!(typeof name === 'string' && name !== '') && typeof name !== 'bigint' && !Number.isInteger(name))
      throw new AuthenticationError(`The token's ${principalClaimName} claim is not valid.`);
    return new Authentication({ name: String(name), principal: jwt, authorities: authoritiesOf(jwt, properties) });
  };
}

export function authoritiesOf({ claims }: Jwt, properties: JwtProperties): string[] {
  const { authoritiesClaimName, authoritiesClaimDelimiter, authorityPrefix } = properties;
  const granted = authoritiesClaimName ? claimAt(claims, authoritiesClaimName) : (claims.scope ?? claims.scp);
  const listed: unknown[] =
    typeof granted === 'string' ? granted.split(authoritiesClaimDelimiter || ' ') : [granted].flat();
  return listed.filter((each) => typeof each === 'string' && each !== '').map((each) => authorityPrefix + String(each));
}

/** A claim's own name may have dots, as a URL does. Otherwise they lead into it, as in `realm_access.roles`. */
function claimAt(claims: Jwt['claims'], name: string): unknown {
  if (Object.hasOwn(claims, name)) return claims[name];
  return name.split('.').reduce<unknown>((holder, key) => (holder as Jwt['claims'] | undefined)?.[key], claims);
}
