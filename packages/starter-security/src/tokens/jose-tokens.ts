import type { KeyObject } from 'node:crypto';
import { Duration, type Logger } from '@vernal/boot';
import type { JWTVerifyOptions, JWTVerifyResult } from 'jose';
import { AuthenticationError, misconfigured, Refusal } from '../authentication/errors';
import { Jwt, JwtDecoder, JwtEncoder } from './jwt';
import { JWT, type JwtProperties } from './jwt-properties';
import { ASYMMETRIC, chosenAlgorithms, type LocalKeys } from './local-keys';
import { RemoteKeys } from './remote-keys';
import { VerifiedTokens } from './verified-tokens';

let library: typeof import('jose') | undefined;
const jose = (): typeof import('jose') => (library ??= require('jose') as typeof import('jose'));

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
    try {
      const { protectedHeader, payload } = await (keys instanceof RemoteKeys
        ? this.#verifyWithSet(token, keys)
        : jose().jwtVerify(token, keys, this.#options));
      const jwt = new Jwt(token, protectedHeader, payload);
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

  /** A token that names no key may fit several. */
  async #verifyWithSet(token: string, keys: RemoteKeys): Promise<JWTVerifyResult> {
    const { jwtVerify, errors } = jose();
    try {
      return await jwtVerify(token, keys.find, this.#options);
    } catch (error) {
      if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
      for await (const key of error) {
        try {
          return await jwtVerify(token, key, this.#options);
        } catch (another) {
          if (!(another instanceof errors.JWSSignatureVerificationFailed)) throw another;
        }
      }
      throw error;
    }
  }
}

function flawOf(error: unknown): string {
  const { code, claim } = error as { code?: string; claim?: string };
  if (code === 'ERR_JWT_EXPIRED') return 'The token has expired.';
  return code === 'ERR_JWT_CLAIM_VALIDATION_FAILED'
    ? `The token's ${claim} claim is not valid.`
    : 'The token is not valid.';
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
    const { expiresIn = timeToLive } = options;
    const iat = Math.floor(Date.now() / 1000);
    const exp =
      iat + Math.ceil((typeof expiresIn === 'string' ? Duration.parse(expiresIn) : expiresIn).toMillis() / 1000);
    const { SignJWT } = jose();
    return new SignJWT({ iss, aud: audiences.length > 0 ? audiences : undefined, iat, exp, ...claims })
      .setProtectedHeader({ alg: this.#keys.algorithms[0]!, typ: 'JWT' })
      .sign(this.#keys.signing!);
  }
}
