import { createAdviceDecorator } from '@vernal/aop';
import { EventListener, LoggerFactory, Ordered, VernalError, type Required, type Token } from '@vernal/boot';
import { TransactionManager } from './transaction-manager';

/** The moments at which a `@TransactionalEventListener` can be called. */
export const TransactionPhase = {
  BEFORE_COMMIT: 'BEFORE_COMMIT',
  AFTER_COMMIT: 'AFTER_COMMIT',
  AFTER_ROLLBACK: 'AFTER_ROLLBACK',
  AFTER_COMPLETION: 'AFTER_COMPLETION',
} as const;
export type TransactionPhase = keyof typeof TransactionPhase;

/** Options of `@TransactionalEventListener`. */
export interface TransactionalEventListenerOptions {
  /** By default `AFTER_COMMIT`. */
  readonly phase?: TransactionPhase;
  /** Also hears, at once, the events that are published outside a transaction. */
  readonly fallbackExecution?: boolean;
}

type EventType = Token | (() => Token);
type Options = TransactionalEventListenerOptions;

const CALLBACKS = {
  BEFORE_COMMIT: 'beforeCommit',
  AFTER_COMMIT: 'afterCommit',
  AFTER_ROLLBACK: 'afterRollback',
  AFTER_COMPLETION: 'afterCompletion',
} as const;

// A token is an object too, but not a plain one.
const isOptions = (given: EventType | Options): given is Options => typeof given === 'object' && !('name' in given);

function readArguments(...given: (EventType | Options)[]): Required<Options> & { types: EventType[] } {
  const { phase = 'AFTER_COMMIT', fallbackExecution = false } = given.find(isOptions) ?? {};
  if (Object.hasOwn(CALLBACKS, phase))
    return { phase, fallbackExecution, types: given.filter((one): one is EventType => !isOptions(one)) };
  throw new VernalError({
    code: 'TRANSACTION_OPTIONS_INVALID',
    description: `"${phase}" is not a phase of a transaction.`,
    action: `Use ${Object.keys(CALLBACKS).join(', ')}.`,
  });
}

/**
 * An `@EventListener` that waits until the publisher's transaction has committed, and is not called if it rolls back.
 * The commit cannot be undone by then, so the listener's failure is logged, not thrown.
 */
export const TransactionalEventListener = createAdviceDecorator({
  name: 'TransactionalEventListener',
  on: ['method'],
  needs: { starter: '@vernal/starter-sql' },
  inject: [TransactionManager, LoggerFactory],
  // Outside even @Async, which would leave the publisher's transaction before it is seen.
  order: Ordered.HIGHEST_PRECEDENCE - 1,
  attributes: readArguments,
  composes: ({ types }) => [EventListener(...types)],
  around(call, { phase, fallbackExecution }, manager, loggers) {
    const logger = loggers.getLogger('vernal.sql');
    const status = manager.currentStatus();
    if (!status && fallbackExecution) return call.proceed();
    if (!status) return logger.warn(`${call.toString()} misses an event that was published outside a transaction`);
    const listen = async (): Promise<void> => {
      try {
        await call.proceed();
      } catch (error) {
        if (phase === 'BEFORE_COMMIT') throw error;
        logger.error(`${call.toString()} failed after its transaction had ended`, error);
      }
    };
    return status.registerSynchronization({ [CALLBACKS[phase]]: listen });
  },
});
