import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Logger } from '@vernal/boot';
import type { RedisConnection } from '@vernal/starter-redis';

/** As a script with a key, so that a cluster has the queues' own node answer. */
const INFO = "return redis.call('INFO', 'replication')";
/** Short, since the connection carries nothing else meanwhile. */
const ONE_WAIT = 100;
/** A replica that falls silent may have been made the master, which takes the sentinels a second or two to announce. */
const PATIENCE = 5000;
/** For how long replicas that have been given up on are not waited for. */
const RESPITE = 60_000;

interface Master {
  /** It changes with each failover and restart. */
  readonly id: string | undefined;
  readonly replicas: number;
}

/**
 * Redis answers a write before its replicas have it, and an old master goes on taking writes for a moment after a
 * failover. This tells when a write would outlast that.
 */
export class Replicas {
  #known: Master = { id: undefined, replicas: 0 };
  #respiteUntil = 0;
  readonly #survey = gathered(() => this.#look());
  readonly #confirmation = gathered(() => this.#confirm());

  constructor(
    private readonly connection: RedisConnection,
    /** Any of the queues' slot. */
    private readonly key: string,
    private readonly logger: Logger,
  ) {
    connection.on('ready', () => void this.#survey().catch(() => {}));
    if (connection.status === 'ready') this.#survey().catch(() => {});
  }

  /** Resolves when the replicas, if any, have what `write` has written. Rejects if that may have been lost. */
  async reachedBy(write: () => Promise<unknown>): Promise<void> {
    const before = await this.#survey();
    await write();
    if (before.replicas === 0 || performance.now() < this.#respiteUntil) return;
    if ((await this.#confirmation()) !== before.id) throw new Error('another server has become the master');
  }

  /** A replica that has left still counts, until it has been waited for in vain. */
  async #look(): Promise<Master> {
    const now = masterOf(await this.connection.eval(INFO, 1, this.key).catch(unlessForbidden));
    const replicas = now.id === this.#known.id ? Math.max(now.replicas, this.#known.replicas) : now.replicas;
    return (this.#known = { id: now.id, replicas });
  }

  /** Resolves with the id of the master whose replicas have answered. */
  async #confirm(): Promise<string | undefined> {
    const { id, replicas } = this.#known;
    const giveUpAt = performance.now() + PATIENCE;
    for (;;) {
      const asking = this.connection.pipeline().eval(INFO, 1, this.key).wait(replicas, ONE_WAIT);
      const [info, copies] = (await asking.exec())!.map(([error, answer]) => (error ? unlessForbidden(error) : answer));
      const now = masterOf(info);
      if (now.id !== id || copies === undefined || (copies as number) >= replicas) return now.id;
      if (performance.now() < giveUpAt && performance.now() >= this.#respiteUntil) continue;
      if (performance.now() >= this.#respiteUntil)
        this.logger.warn('A replica of Redis does not answer, so a failover can lose the latest jobs of the outbox');
      this.#respiteUntil = performance.now() + RESPITE;
      this.#known = now;
      return id;
    }
  }
}

function masterOf(info: unknown): Master {
  const text = typeof info === 'string' ? info : '';
  // One that has been made a replica keeps its id for a while.
  const id = /^role:master/m.test(text) ? /^master_replid:(\w+)/m.exec(text)?.[1] : undefined;
  return { id, replicas: text.match(/,state=online,/g)?.length ?? 0 };
}

/** An ACL or a managed service may not allow these questions, and then there is nothing to wait for. */
function unlessForbidden(error: Error): undefined {
  if (/^(ERR|NOPERM) /.test(error.message)) return undefined;
  throw error;
}

/** All who ask in one turn share one call, which begins after the last of them has asked. */
function gathered<T>(call: () => Promise<T>): () => Promise<T> {
  let next: Promise<T> | undefined;
  return () =>
    (next ??= nextTurn().then(() => {
      next = undefined;
      return call();
    }));
}
