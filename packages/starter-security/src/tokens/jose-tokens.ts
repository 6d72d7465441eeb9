import type { KeyObject } from 'node:crypto';
import { Duration, HttpContent, type Logger } from '@vernal/boot';
import type { JWTVerifyOptions } from 'jose';
import { AuthenticationError, misconfigured, Refusal, refuseUnknownOptions } from '../authentication/errors';
import { jose } from './jose';
import { Jwt, JwtDecoder, JwtEncoder } from './jwt';
import { JWT, type JwtProperties } from './jwt-properties';
import { ASYMMETRIC, chosenAlgorithms, type LocalKeys } from './local-keys';
import { RemoteKeys } from './remote-keys';
import { VerifiedTokens } from './verified-tokens';

const INVALID = 'The token is not valid.';

export class JoseDecoder extends JwtDecoder {
  readonly #keys: KeyObject | RemoteKeys;
  readonly #options: JWTVerifyOptions;
  readonly #verified = new VerifiedTokens();

  constructor(properties: JwtProperties, local: LocalKeys | undefined, logger: Logger) {
    super();
    const { issuerUri, audiences, jwsAlgorithms, clockSkew } = properties;
    if (issuerUri === '' || audiences.includes(''))
      throw misconfigured(`${JWT} has an empty issuer-uri or audience.`, 'Give it a value, or remove it.');
    this.#keys = local?.verifying ?? remoteKeys(properties, logger);
    this.#options = {
      algorithms: local?.algorithms ?? chosenAlgorithms(jwsAlgorithms, ASYMMETRIC, ASYMMETRIC),
      issuer: issuerUri,
      audience: audiences.length > 0 ? audiences : undefined,
      clockTolerance: clockSkew.toMillis() / 1000,
      requiredClaims: ['exp'],
    };
  }

  async decode(token: string): Promise<Jwt> {
    const keys = this.#keys;
    const current = keys instanceof RemoteKeys ? keys.current : keys;
    const known = this.#verified.find(token, current);
    if (known) return known;
    // Node's decoder skips what is no base64url, so one token would have many spellings, past any list of revoked ones.
    const signature = token.slice(token.lastIndexOf('.') + 1);
    if (Buffer.from(signature, 'base64url').toString('base64url') !== signature) throw new AuthenticationError(INVALID);
    try {
      const { protectedHeader, payload } = await (keys instanceof RemoteKeys
        ? keys.verify(token, this.#options)
        : jose().jwtVerify(token, keys, this.#options));
      // An id that was rounded would be another user's.
      const claims = HttpContent.keepIntegers(payload, Buffer.from(token.split('.')[1]!, 'base64url').toString());
      const jwt = new Jwt(token, protectedHeader, claims as Jwt['claims']);
      this.#verified.add(jwt, current);
      return jwt;
    } catch (error) {
      // jose's error holds the claims, so it is not kept as a cause.
      throw error instanceof Refusal ? error : new AuthenticationError(flawOf(error));
    }
  }

  close(): void {
    if (this.#keys instanceof RemoteKeys) this.#keys.close();
  }
}

function flawOf(error: unknown): string {
  const { code, claim } = error as { code?: string; claim?: string };
  if (code === 'ERR_JWT_EXPIRED') return 'The token has expired.';
  return code === 'ERR_JWT_CLAIM_VALIDATION_FAILED' ? `The token's ${claim} claim is not valid.` : INVALID;
}

function remoteKeys(
  { issuerUri, jwkSetUri, audiences, jwkSetCacheDuration }: JwtProperties,
  logger: Logger,
): RemoteKeys {
  const [name, uri] = jwkSetUri === undefined ? ['issuer-uri', issuerUri] : ['jwk-set-uri', jwkSetUri];
  if (uri === undefined)
    throw misconfigured(
      `${JWT} has settings, and no key.`,
      'Set its issuer-uri, jwk-set-uri, public-key-location or secret-key.',
    );
  const url = URL.canParse(uri) ? new URL(uri) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password)
    throw misconfigured(
      `${JWT}.${name} is not an http or https URL without credentials.`,
      'Write it like https://login.example/realm.',
    );
  if (url.protocol === 'http:' && !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname))
    logger.warn(`${JWT}.${name} is not https, so whoever can change that traffic can issue tokens.`);
  if (audiences.length === 0)
    logger.warn(`${JWT}.audiences is not set, so a token that was issued for another service is accepted too.`);
  return new RemoteKeys({ issuerUri, jwkSetUri, cacheMs: jwkSetCacheDuration.toMillis() }, logger);
}

export class JoseEncoder extends JwtEncoder {
  readonly #keys: LocalKeys;

  constructor(
    private readonly properties: JwtProperties,
    keys: LocalKeys,
  ) {
    super();
    this.#keys = keys;
  }

  async encode(
    claims: Readonly<Record<string, unknown>>,
    options: { expiresIn?: Duration | string } = {},
  ): Promise<string> {
    const { issuerUri: iss, audiences, timeToLive } = this.properties;
    const { expiresIn = timeToLive, ...others } = options;
    refuseUnknownOptions('encode()', others);
    const life = typeof expiresIn === 'string' ? Duration.parse(expiresIn) : expiresIn;
    if (!(life instanceof Duration)) throw misconfigured('expiresIn is not a duration.', "Write it like '15m'.");
    const iat = Math.floor(Date.now() / 1000);
    const exp = iat + Math.ceil(life.toMillis() / 1000);
    const given = Object.entries(claims).flatMap(([name, value]): [string, unknown][] =>
      value === undefined ? [] : [[name, TIMES.includes(name) ? secondsOf(name, value) : value]],
    );
    const payload = { iss, aud: audiences.length > 0 ? audiences : undefined, iat, exp, ...Object.fromEntries(given) };
    // jose's SignJWT would write a Set as {}, and refuse a bigint.
    return new (jose().CompactSign)(Buffer.from(HttpContent.stringify(payload)))
      .setProtectedHeader({ alg: this.#keys.algorithms[0]!, typ: 'JWT' })
      .sign(this.#keys.signing!);
  }
}

const TIMES = ['iat', 'nbf', 'exp'];

function secondsOf(claim: string, time: unknown): number {
  const seconds = time instanceof Date ? Math.floor(time.getTime() / 1000) : time;
  if (Number.isFinite(seconds)) return seconds as number;
  throw misconfigured(`The claim ${claim} is not a time.`, 'Give it a Date, or the seconds since 1970.');
}
