import { ApplicationContext, Bean, ConditionalOnModule, ConditionalOnProperty } from '@vernal/boot';
import { ConditionalOnSingleCandidate, Configuration, Import, LoggerFactory, optional, Role } from '@vernal/boot';
import type { AbstractClass } from '@vernal/boot';
import type { Database, TransactionManager } from '@vernal/starter-sql';
import { Broker } from '../brokers/broker';
import { Outbox } from '../outbox/outbox';
import { OutboxTable } from '../outbox/outbox-table';
import { Relay } from '../outbox/relay';
import { loadSql } from './peers';
import { LOGGER, QUEUE_SETTINGS, type QueueSettings } from './settings';

@Configuration({ proxyBeanMethods: false })
@ConditionalOnModule('@vernal/starter-sql')
@Import(() => outboxConfiguration())
export class QueueSqlSupport {}

/** It names types of the peer, so it is declared only once that is known to be installed. */
function outboxConfiguration(): AbstractClass {
  const starter = loadSql();

  @Configuration({ proxyBeanMethods: false })
  class QueueOutboxConfiguration {
    // The table is made here and not at the first job: on MySQL, making one would commit the sender's transaction.
    @Bean({ type: Relay, inject: [starter.Database<never>, Broker, QUEUE_SETTINGS, LoggerFactory] })
    @ConditionalOnSingleCandidate(starter.Database)
    @ConditionalOnProperty('spring.queue.outbox.enabled', { havingValue: 'true', matchIfMissing: true })
    @Role('infrastructure')
    async queueOutboxRelay(
      database: Database,
      broker: Broker,
      settings: QueueSettings,
      loggers: LoggerFactory,
    ): Promise<Relay> {
      return new Relay(await OutboxTable.open(database, starter), broker, settings, loggers.getLogger(LOGGER));
    }

    @Bean({ type: Outbox, inject: [optional(Relay), ApplicationContext, Broker, LoggerFactory] })
    @Role('infrastructure')
    vernalQueueOutbox(
      relay: Relay | undefined,
      context: ApplicationContext,
      broker: Broker,
      loggers: LoggerFactory,
    ): Outbox {
      const names = [starter.Database, starter.TransactionManager].flatMap((type) => context.getBeanNamesForType(type));
      const found = new Map<string, TransactionManager>();
      // One that has not been made has no transaction either.
      const managers = (): Iterable<TransactionManager> => {
        const made = found.size < names.length ? context.getBeanFactory().getSingletonNames() : [];
        for (const name of names.filter((one) => made.includes(one))) {
          const bean = context.getBean<Database | TransactionManager>(name);
          found.set(name, bean instanceof starter.TransactionManager ? bean : bean.transactionManager);
        }
        return found.values();
      };
      return new Outbox(relay, managers, broker, loggers.getLogger(LOGGER));
    }
  }
  return QueueOutboxConfiguration;
}
