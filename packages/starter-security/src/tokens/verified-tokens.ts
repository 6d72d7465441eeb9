import { Jwt } from './jwt';

const MOST_TOKENS = 1000;

interface Verified {
  readonly jwt: Jwt;
  readonly keys: object;
  readonly atMs: number;
}

/** A client sends one token many times, and its signature is the dearest part of a guarded request. */
export class VerifiedTokens {
  readonly #byText = new Map<string, Verified>();

  /** Gives nothing where a new check might come out otherwise: with other keys, past `exp`, or with the clock set back. */
  find(token: string, keys: object | undefined): Jwt | undefined {
    const known = this.#byText.get(token);
    if (!known || known.keys !== keys) return undefined;
    const { headers, claims } = known.jwt;
    const now = Date.now();
    return now >= known.atMs && now < Number(claims.exp) * 1000 ? new Jwt(token, headers, claims) : undefined;
  }

  /** Requests share the headers and the claims from now on, so none may change them. */
  add(jwt: Jwt, keys: object | undefined): void {
    freeze(jwt.headers);
    freeze(jwt.claims);
    if (this.#byText.size >= MOST_TOKENS) this.#byText.clear();
    if (keys) this.#byText.set(jwt.tokenValue, { jwt: new Jwt('', jwt.headers, jwt.claims), keys, atMs: Date.now() });
  }
}

function freeze(value: unknown): void {
  if (typeof value === 'object' && value !== null) Object.values(Object.freeze(value)).forEach(freeze);
}
