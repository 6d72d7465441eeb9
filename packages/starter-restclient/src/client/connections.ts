import { SmartLifecycle } from '@vernal/boot';
import type { Dispatcher } from 'undici';
import { newAgent } from '../transport/network';

/** A call that is under way. */
export interface Cancellable {
  giveUp(): void;
}

/** The connections that the clients of one application share, and their calls. A shutdown waits for those. */
export class Connections extends SmartLifecycle {
  isClosed = false;
  readonly #agents = new Map<number, Dispatcher>();
  readonly #calls = new Set<Cancellable>();
  readonly #whenIdle: (() => void)[] = [];

  agentFor(connectTimeout: number): Dispatcher {
    let agent = this.#agents.get(connectTimeout);
    if (!agent) this.#agents.set(connectTimeout, (agent = newAgent(connectTimeout)));
    return agent;
  }

  begin(call: Cancellable): void {
    this.#calls.add(call);
  }

  end(call: Cancellable): void {
    this.#calls.delete(call);
    if (this.#calls.size === 0) for (const resolve of this.#whenIdle.splice(0)) resolve();
  }

  /** After the web server, the jobs and the application's own phases, which may all still make calls. */
  override getPhase(): number {
    return -(2 ** 30);
  }

  isRunning(): boolean {
    return this.#calls.size > 0;
  }

  start(): void {}

  /** Calls can still be made afterwards, as from `@PreDestroy`. */
  async stop(deadline?: AbortSignal): Promise<void> {
    const giveUp = (): void => this.#giveUp();
    if (deadline?.aborted) giveUp();
    deadline?.addEventListener('abort', giveUp);
    if (this.#calls.size > 0) await new Promise<void>((resolve) => this.#whenIdle.push(resolve));
    deadline?.removeEventListener('abort', giveUp);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.#giveUp();
    await Promise.all([...this.#agents.values()].map((agent) => agent.destroy()));
  }

  #giveUp(): void {
    for (const call of this.#calls) call.giveUp();
  }
}
