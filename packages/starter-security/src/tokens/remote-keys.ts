import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '@vernal/boot';
import type { JSONWebKeySet, JWTVerifyGetKey } from 'jose';
import { Refusal } from '../authentication/errors';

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

  readonly find: JWTVerifyGetKey = async (header, token) => {
    if (this.#keys) {
      if (performance.now() >= this.#dueAt)
        await Promise.race([this.#refresh(), sleep(PATIENCE_MS, 0, { ref: false })]);
      try {
        return await this.#keys(header, token);
      } catch (error) {
        if ((error as { code?: string }).code !== 'ERR_JWKS_NO_MATCHING_KEY') throw error;
      }
    }
    await this.#refresh();
    if (!this.#keys) throw new Refusal(503, 'Tokens cannot be verified at the moment.', { 'retry-after': '5' });
    return this.#keys(header, token);
  };

  close(): void {
    this.#closing.abort();
  }

  #refresh(): Promise<void> {
    return (this.#fetching ??= this.#fetch().finally(() => (this.#fetching = undefined)));
  }

  async #fetch(): Promise<void> {
    const { cacheMs, jwkSetUri } = this.server;
    this.#dueAt = performance.now() + Math.min(cacheMs, RETRY_MS);
    try {
      await sleep(Math.max(0, this.#pausedUntil - performance.now()), 0, { signal: this.#closing.signal });
      const { createLocalJWKSet } = require('jose') as typeof import('jose');
      this.#keys = createLocalJWKSet(await this.#json<JSONWebKeySet>(jwkSetUri ?? (await this.#discover())));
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
