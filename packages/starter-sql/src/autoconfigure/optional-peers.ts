import {
  Bean,
  ConditionalOnMissingBean,
  ConditionalOnModule,
  ConditionalOnProperty,
  ConditionalOnSingleCandidate,
  Configuration,
  Import,
  Role,
  VernalError,
} from '@vernal/boot';
import type { AbstractClass } from '@vernal/boot';
import type { Health, HealthIndicator } from '@vernal/starter-actuator';
import type { LockProvider } from '@vernal/starter-scheduling';
import { withConnection } from '../connections/data-source';
import { Database, sourceOf } from '../database/database';
import { SqlLockProvider } from '../stored/job-locks';

// Each class below names a type of its peer, so it is declared only once that is known to be installed.
// A bundler lets a missing module pass only where the require() stands in a try block.

@Configuration({ proxyBeanMethods: false })
@ConditionalOnModule('@vernal/starter-actuator')
@ConditionalOnProperty('management.health.db.enabled', { havingValue: 'true', matchIfMissing: true })
@Import(() => healthConfiguration())
export class SqlActuatorSupport {}

@Configuration({ proxyBeanMethods: false })
@ConditionalOnModule('@vernal/starter-scheduling')
@Import(() => lockConfiguration())
export class SqlSchedulingSupport {}

function healthConfiguration(): AbstractClass {
  let actuator: typeof import('@vernal/starter-actuator');
  try {
    actuator = require('@vernal/starter-actuator') as typeof actuator;
  } catch (cause) {
    throw unloadable('@vernal/starter-actuator', cause);
  }

  class DatabaseHealthIndicator extends actuator.HealthIndicator {
    constructor(private readonly database: Database) {
      super();
    }

    async health(deadline?: AbortSignal): Promise<Health> {
      const details = { database: sourceOf(this.database).product };
      try {
        await withConnection(sourceOf(this.database), (connection) => connection.query('select 1'), deadline);
        return actuator.Health.up({ ...details, validationQuery: 'select 1' });
      } catch (error) {
        return actuator.Health.down(details).withException(error instanceof VernalError ? error.description : error);
      }
    }
  }

  @Configuration({ proxyBeanMethods: false })
  class SqlHealthConfiguration {
    @Bean({ type: actuator.HealthIndicator, inject: [Database<never>] })
    @ConditionalOnSingleCandidate(Database)
    @ConditionalOnMissingBean('dbHealthIndicator')
    @Role('infrastructure')
    dbHealthIndicator(database: Database): HealthIndicator {
      return new DatabaseHealthIndicator(database);
    }
  }
  return SqlHealthConfiguration;
}

function lockConfiguration(): AbstractClass {
  let scheduling: typeof import('@vernal/starter-scheduling');
  try {
    scheduling = require('@vernal/starter-scheduling') as typeof scheduling;
  } catch (cause) {
    throw unloadable('@vernal/starter-scheduling', cause);
  }

  @Configuration({ proxyBeanMethods: false })
  class SqlLockConfiguration {
    @Bean({ type: scheduling.LockProvider, inject: [Database<never>] })
    @ConditionalOnSingleCandidate(Database)
    @ConditionalOnMissingBean()
    @Role('infrastructure')
    sqlLockProvider(database: Database): LockProvider {
      return new SqlLockProvider(sourceOf(database));
    }
  }
  return SqlLockConfiguration;
}

function unloadable(peer: string, cause: unknown): VernalError {
  return new VernalError({
    code: 'SQL_PEER_UNLOADABLE',
    description: `${peer} is installed, and @vernal/starter-sql cannot load it.`,
    action: 'List both in the dependencies of one package.json, and install again.',
    cause,
  });
}
