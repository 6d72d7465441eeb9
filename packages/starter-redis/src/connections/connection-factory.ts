import { VernalError, type Logger } from '@vernal/boot';
import type { RedisSettings } from '../settings/settings';
import { ManagedConnection } from './managed-connection';
import type { RedisConnectionOptions } from './new-client';
import type { RedisConnection } from './redis-connection';

/** Opens further connections with the settings of `spring.data.redis.*`. It is a bean only where those name a server. */
export abstract class RedisConnectionFactory {
  /**
   * Resolves once the connection is ready, and rejects with a report if the server is missing or refuses it. The
   * connection is closed with the context, after the beans that were given this factory.
   */
  abstract createConnection(options: RedisConnectionOptions): Promise<RedisConnection>;
}

export class ManagedConnections extends RedisConnectionFactory {
  readonly #open = new Set<ManagedConnection>();
  #isClosed = false;

  constructor(
    private readonly settings: RedisSettings,
    private readonly logger: Logger,
  ) {
    super();
  }

  async createConnection(options: RedisConnectionOptions): Promise<RedisConnection> {
    checkOptions(options);
    if (this.#isClosed)
      throw new VernalError({
        code: 'REDIS_UNAVAILABLE',
        description: `The connection "${options.name}" was asked for after the application had closed.`,
        action: 'Open connections while the application starts or runs.',
      });
    const connection = new ManagedConnection(this.settings, options, this.logger);
    this.#open.add(connection);
    // Its owner may close it early, and may then connect it again.
    connection.client.on('end', () => this.#open.delete(connection)).on('connecting', () => this.#open.add(connection));
    await connection.open();
    return connection.client;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all([...this.#open].map((connection) => connection.close()));
  }
}

function checkOptions(options: RedisConnectionOptions | undefined): void {
  const unknown = Object.keys(options ?? {}).find((key) => !['name', 'blocking', 'overrides'].includes(key));
  if (options?.name && !unknown) return;
  throw new VernalError({
    code: 'REDIS_SETTING_INVALID',
    description: `createConnection() ${options?.name ? `has no option "${unknown}"` : 'needs a name'}.`,
    action: "Write it like { name: 'events', blocking: true, overrides: { db: 2 } }.",
  });
}
