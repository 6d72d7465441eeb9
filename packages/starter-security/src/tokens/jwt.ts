import type { Duration } from '@vernal/boot';

/** A token that has been verified. Its text is in no log line and no JSON. */
export class Jwt {
  readonly #tokenValue: string;

  constructor(
    tokenValue: string,
    readonly headers: Readonly<Record<string, unknown>>,
    readonly claims: Readonly<Record<string, unknown>>,
  ) {
    this.#tokenValue = tokenValue;
  }

  get tokenValue(): string {
    return this.#tokenValue;
  }

  get subject(): string | undefined {
    const { sub } = this.claims;
    return typeof sub === 'number' || typeof sub === 'bigint' ? String(sub) : (sub as string | undefined);
  }

  get issuer(): string | undefined {
    return this.claims.iss as string | undefined;
  }

  get audience(): string[] {
    return [this.claims.aud ?? []].flat() as string[];
  }

  get expiresAt(): Date | undefined {
    return typeof this.claims.exp === 'number' ? new Date(this.claims.exp * 1000) : undefined;
  }
}

/** Verifies tokens. */
export abstract class JwtDecoder {
  /** Rejects with an `AuthenticationError` for a token that is not valid. */
  abstract decode(token: string): Promise<Jwt>;
}

/** Issues tokens that the application's own {@link JwtDecoder} accepts. */
export abstract class JwtEncoder {
  /** Adds `iat`, `exp`, and the configured issuer and audiences, where the claims lack them. */
  abstract encode(
    claims: Readonly<Record<string, unknown>>,
    options?: { expiresIn?: Duration | string },
  ): Promise<string>;
}
