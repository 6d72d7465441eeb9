/** A user who logs in with a password. Any further field reaches the principal. */
export interface UserDetails {
  readonly username: string;
  /** The stored hash. A user without one cannot log in. */
  readonly password: string | null | undefined;
  readonly authorities?: readonly string[];
  readonly roles?: readonly string[];
  /** These four count as true when they are left out. */
  readonly enabled?: boolean;
  readonly accountNonLocked?: boolean;
  readonly accountNonExpired?: boolean;
  readonly credentialsNonExpired?: boolean;
}

/** A bean that finds users by the name that they log in with. */
export abstract class UserDetailsService {
  /** Gives `undefined` or, as an ORM does, `null` for an unknown name. */
  abstract loadUserByUsername(
    username: string,
  ): UserDetails | null | undefined | Promise<UserDetails | null | undefined>;
}

/** The user of `spring.security.user`. */
export class ConfiguredUser extends UserDetailsService {
  readonly #user: UserDetails;

  constructor(user: UserDetails) {
    super();
    this.#user = user;
  }

  get hash(): string {
    return this.#user.password!;
  }

  loadUserByUsername(username: string): UserDetails | undefined {
    return username === this.#user.username ? this.#user : undefined;
  }
}
