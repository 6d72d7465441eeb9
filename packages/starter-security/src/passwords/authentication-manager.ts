import { Authentication } from '../authentication/authentication';
import { AuthenticationError } from '../authentication/errors';
import type { PasswordEncoder } from './password-encoder';
import { ConfiguredUser, type UserDetails, type UserDetailsService } from './user-details';

const FLAGS = ['enabled', 'accountNonLocked', 'accountNonExpired', 'credentialsNonExpired'] as const;

/** Checks a name and a password, for HTTP Basic and for a log-in route of your own. */
export abstract class AuthenticationManager {
  /** Rejects with the same `AuthenticationError` for an unknown user, a wrong password and a closed account. */
  abstract authenticate(username: string, password: string): Promise<Authentication>;
}

export class UserAuthenticationManager extends AuthenticationManager {
  /** The hash that was last checked. An unknown user is checked against it, which costs what the stored kind costs. */
  #decoy: string | undefined;

  constructor(
    private readonly users: UserDetailsService,
    private readonly encoder: PasswordEncoder,
  ) {
    super();
    if (users instanceof ConfiguredUser) this.#decoy = users.hash;
  }

  async authenticate(username: string, password: string): Promise<Authentication> {
    const user = await this.users.loadUserByUsername(username);
    if (user?.password) {
      const isRight = (await this.encoder.matches(password, user.password)) === true;
      this.#decoy = user.password;
      if (isRight && FLAGS.every((flag) => user[flag] === undefined || user[flag])) return authenticationOf(user);
    } else if (this.#decoy) await this.encoder.matches(password, this.#decoy);
    // An encoder may refuse the password itself, as bcrypt does a long one.
    else await this.encoder.encode('decoy');
    throw new AuthenticationError('The name or the password is wrong.');
  }
}

function authenticationOf(user: UserDetails): Authentication {
  const { password: _hash, ...fields } = user;
  const principal: unknown = Object.setPrototypeOf(fields, Object.getPrototypeOf(user) as object | null);
  return new Authentication({ name: user.username, principal, authorities: user.authorities, roles: user.roles });
}
