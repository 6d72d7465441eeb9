/** What an {@link Authentication} is made from. */
export interface AuthenticationInit<Principal = unknown> {
  readonly name: string;
  /** By default the name. */
  readonly principal?: Principal;
  readonly authorities?: readonly string[];
  /** Each becomes the authority `ROLE_…`. */
  readonly roles?: readonly string[];
}

/** A caller who has proved who they are. An anonymous caller has none. */
export class Authentication<Principal = unknown> {
  readonly name: string;
  /** A `Jwt`, the `UserDetails` without its password, or what a scheme of your own gives. */
  readonly principal: Principal;
  readonly authorities: readonly string[];

  constructor({ name, principal, authorities = [], roles = [] }: AuthenticationInit<Principal>) {
    if (typeof name !== 'string' || name === '') throw new TypeError('An Authentication needs a name.');
    if (![authorities, roles].every(Array.isArray)) throw new TypeError('Authorities and roles must be lists.');
    this.name = name;
    this.principal = principal ?? (name as Principal);
    this.authorities = [...authorities, ...roles.map(authorityOfRole)];
  }

  hasAuthority(authority: string): boolean {
    return this.authorities.includes(authority);
  }

  hasRole(role: string): boolean {
    return this.hasAuthority(authorityOfRole(role));
  }
}

function authorityOfRole(role: string): string {
  return role.startsWith('ROLE_') ? role : `ROLE_${role}`;
}
