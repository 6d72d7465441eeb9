import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '@vernal/boot';
import type { JSONWebKeySet, JWTVerifyGetKey, JWTVerifyOptions, JWTVerifyResult } from 'jose';
import { Refusal } from '../authentication/errors';
import { jose } from './jose';

const TIMEOUT_MS = 5000;
/** The least time between two fetches, however many unknown keys are asked for. */
const PAUSE_MS = 1000;
/** How long a known key waits for a fetch that is due. */
const PATIENCE_MS = 500;
const RETRY_MS = 30_000;
const MOST_BYTES = 2 ** 20;

export interface KeyServer {
  readonly issuerUri?: string;
  readonly jwkSetUri?: string;
  readonly cacheMs: number;
}

/** A server's keys. jose's own remote set drops them when they are due, and so fails while the server is down. */
export class RemoteKeys {
  readonly #closing = new AbortController();
  #keys: JWTVerifyGetKey | undefined;
  #faulted: JWTVerifyGetKey | undefined;
  #fetching: Promise<void> | undefined;
  #dueAt = 0;
  #pausedUntil = 0;

  constructor(
    private readonly server: KeyServer,
    private readonly logger: Logger,
  ) {}

  /** Stands for the set as it was last fetched. There is none while a fetch is due. */
  get current(): object | undefined {
    return performance.now() < this.#dueAt ? this.#keys : undefined;
  }

  async verify(token: string, options: JWTVerifyOptions): Promise<JWTVerifyResult> {
    const known = this.#keys;
    try {
      return await this.#verify(token, options, this.#find);
    } catch (error) {
      // A new key shows in its id. Where tokens name none, it shows only in a signature that no known key has made.
      const isUnsigned = error instanceof jose().errors.JWSSignatureVerificationFailed;
      if (!isUnsigned || known !== this.#keys || jose().decodeProtectedHeader(token).kid !== undefined) throw error;
      await this.#refresh();
      return this.#verify(token, options, this.#keys!);
    }
  }

  close(): void {
    this.#closing.abort();
  }

  async #verify(token: string, options: JWTVerifyOptions, keys: JWTVerifyGetKey): Promise<JWTVerifyResult> {
    const { jwtVerify, errors } = jose();
    try {
      return await jwtVerify(token, keys, options);
    } catch (error) {
      this.#warnOfKey(error);
      if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
      // A token that names no key may fit several.
      for await (const key of error) {
        try {
          return await jwtVerify(token, key, options);
        } catch (another) {
          if (!(another instanceof errors.JWSSignatureVerificationFailed) && !this.#warnOfKey(another)) throw another;
        }
      }
      throw new errors.JWSSignatureVerificationFailed();
    }
  }

  /** Tells whether the fault is a key's, such as one that is too short. The log hears of that once for each fetch. */
  #warnOfKey(error: unknown): boolean {
    const { errors } = jose();
    if (error instanceof Refusal || (error instanceof errors.JOSEError && !(error instanceof errors.JWKSInvalid)))
      return false;
    if (this.#faulted !== this.#keys)
      this.logger.warn(`A key of the key server cannot be used, so its tokens get 401: ${(error as Error).message}`);
    this.#faulted = this.#keys;
    return true;
  }

  readonly #find: JWTVerifyGetKey = async (header, token) => {
    if (this.#keys) {
      if (performance.now() >= this.#dueAt)
        await Promise.race([this.#refresh(), sleep(PATIENCE_MS, 0, { ref: false })]);
      try {
        return await this.#keys(header, token);
      } catch (error) {
        if (!(error instanceof jose().errors.JWKSNoMatchingKey)) throw error;
      }
    }
    await this.#refresh();
    if (!this.#keys) throw new Refusal(503, 'Tokens cannot be verified at the moment.', { 'retry-after': '5' });
    return this.#keys(header, token);
  };

  #refresh(): Promise<void> {
    return (this.#fetching ??= this.#fetch().finally(() => (this.#fetching = undefined)));
  }

  async #fetch(): Promise<void> {
    const { cacheMs, jwkSetUri } = this.server;
    this.#dueAt = performance.now() + Math.min(cacheMs, RETRY_MS);
    try {
      await sleep(Math.max(0, this.#pausedUntil - performance.now()), 0, { signal: this.#closing.signal });
      this.#keys = jose().createLocalJWKSet(await this.#json<JSONWebKeySet>(jwkSetUri ?? (await this.#discover())));
      this.#dueAt = performance.now() + cacheMs;
    } catch (error) {
      const { message, cause } = error as Error & { cause?: { code?: string } };
      const effect = this.#keys ? 'The known keys stay in use' : 'No token is accepted until they can';
      if (!this.#closing.signal.aborted)
        this.logger.warn(`The keys for tokens could not be fetched (${cause?.code ?? message}). ${effect}.`);
    }
    this.#pausedUntil = performance.now() + PAUSE_MS;
  }

  /** OpenID's place for the metadata, and then those of RFC 8414. */
  async #discover(): Promise<string> {
    const { origin, pathname, protocol } = new URL(this.server.issuerUri!);
    const path = pathname.replace(/\/$/, '');
    const openId = '/.well-known/openid-configuration';
    for (const place of new Set([path + openId, openId + path, `/.well-known/oauth-authorization-server${path}`])) {
      const found = await this.#json<{ issuer?: string; jwks_uri?: string } | undefined>(origin + place, true);
      if (!found) continue;
      if (found.issuer !== this.server.issuerUri)
        throw new Error(`the server calls itself ${JSON.stringify(found.issuer)}, which is not the issuer-uri`);
      if (!['https:', protocol].includes(new URL(String(found.jwks_uri)).protocol))
        throw new Error('the jwks_uri of the metadata is not https');
      return found.jwks_uri!;
    }
    throw new Error('the issuer has no metadata');
  }

  async #json<T>(url: string, mayBeMissing = false): Promise<T> {
    const request = new AbortController();
    const abort = (): void => request.abort(new Error('no answer in time'));
    const timer = setTimeout(abort, TIMEOUT_MS);
    this.#closing.signal.addEventListener('abort', abort);
    try {
      const { status, body } = await fetch(url, { signal: request.signal, redirect: 'manual' });
      if (mayBeMissing && status >= 400 && status < 500) return undefined as T;
      if (status !== 200) throw new Error(`status ${status}`);
      const chunks: Uint8Array[] = [];
      let size = 0;
      for await (const chunk of body as AsyncIterable<Uint8Array>) {
        if ((size += chunk.length) > MOST_BYTES) throw new Error('the answer is too long');
        chunks.push(chunk);
      }
      return JSON.parse(Buffer.concat(chunks).toString()) as T;
    } finally {
      clearTimeout(timer);
      this.#closing.signal.removeEventListener('abort', abort);
      request.abort();
    }
  }
}
