import { createAdviceDecorator } from '@vernal/aop';
import { definitionOf, type TransactionOptions } from './definition';
import { unsupported } from './transaction-errors';
import { TransactionManager } from './transaction-manager';

/** Runs a method, or each method of a class, in a transaction that its queries join. A throw rolls it back. */
export const Transactional = createAdviceDecorator({
  name: 'Transactional',
  needs: { starter: '@vernal/starter-sql' },
  inject: [TransactionManager],
  attributes: (options: TransactionOptions = {}): TransactionOptions => {
    definitionOf(options);
    return options;
  },
  around: (call, options, manager) =>
    manager.run(definitionOf({ name: call.toString(), ...options }), () => {
      const result = call.proceed<{ [Symbol.toStringTag]?: string } | undefined>();
      if (result?.[Symbol.toStringTag] !== 'AsyncGenerator') return result;
      throw unsupported(
        `${call.toString()} returns a generator, whose body would run after the transaction.`,
        'Put @Transactional on the method that reads from it.',
      );
    }),
});
