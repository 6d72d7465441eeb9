import { AsyncLocalStorage } from 'node:async_hooks';
import type { Authentication } from './authentication';

/** The bean that knows who is calling. The caller follows the code that a request awaits. */
export class SecurityContextHolder {
  readonly #storage = new AsyncLocalStorage<Authentication | undefined>();

  /** Nothing for an anonymous request, and outside any request. */
  getAuthentication<Principal = unknown>(): Authentication<Principal> | undefined {
    return this.#storage.getStore() as Authentication<Principal> | undefined;
  }

  /** Gives work that has no request, such as a job or a message, a caller. */
  runAs<T>(authentication: Authentication | undefined, work: () => T): T {
    return this.#storage.run(authentication, work);
  }

  /** The context calls this as it closes. Until Node 24, a storage in use slows every promise of the process. */
  close(): void {
    this.#storage.disable();
  }
}
