import {
  all,
  Bean,
  ConditionalOnModule,
  Configuration,
  Import,
  optional,
  Role,
  token,
  VernalError,
} from '@vernal/boot';
import type { AbstractClass } from '@vernal/boot';
import type { RedisConnection } from '@vernal/starter-redis';
import type { TransactionManager } from '@vernal/starter-sql';
import { CacheTransactions } from '../caches/transactions';

// Each class below names a type of its peer, so it is declared only once that is known to be installed.
// A bundler lets a missing module pass only where the require() stands in a try block.

export const CACHE_REDIS = token<{ readonly connection: RedisConnection | undefined }>('cacheRedis');

@Configuration({ proxyBeanMethods: false })
@ConditionalOnModule('@vernal/starter-redis')
@Import(() => redisConfiguration())
export class CacheRedisSupport {}

@Configuration({ proxyBeanMethods: false })
@ConditionalOnModule('@vernal/starter-sql')
@Import(() => transactionConfiguration())
export class CacheSqlSupport {}

function redisConfiguration(): AbstractClass {
  let redis: typeof import('@vernal/starter-redis');
  try {
    redis = require('@vernal/starter-redis') as typeof redis;
  } catch (cause) {
    throw unloadable('@vernal/starter-redis', cause);
  }

  @Configuration({ name: 'vernalCacheRedisConfiguration', proxyBeanMethods: false })
  class CacheRedisConfiguration {
    @Bean({ type: CACHE_REDIS, inject: [optional(redis.RedisConnection)] })
    @Role('infrastructure')
    vernalCacheRedis(connection: RedisConnection | undefined): { connection: RedisConnection | undefined } {
      return { connection };
    }
  }
  return CacheRedisConfiguration;
}

function transactionConfiguration(): AbstractClass {
  let sql: typeof import('@vernal/starter-sql');
  try {
    sql = require('@vernal/starter-sql') as typeof sql;
  } catch (cause) {
    throw unloadable('@vernal/starter-sql', cause);
  }

  @Configuration({ name: 'vernalCacheTransactionConfiguration', proxyBeanMethods: false })
  class CacheTransactionConfiguration {
    @Bean({ type: CacheTransactions, inject: [all(sql.TransactionManager)] })
    @Role('infrastructure')
    vernalCacheTransactions(managers: TransactionManager[]): CacheTransactions {
      return new CacheTransactions(managers);
    }
  }
  return CacheTransactionConfiguration;
}

export function unloadable(peer: string, cause: unknown): VernalError {
  return new VernalError({
    code: 'CACHE_PEER_UNLOADABLE',
    description: `${peer} is installed, and @vernal/starter-cache cannot load it.`,
    action: 'List both in the dependencies of one package.json, and install again.',
    cause,
  });
}
