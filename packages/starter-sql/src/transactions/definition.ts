import { VernalError } from '@vernal/boot';

/** What work does about a transaction that is already under way, and about the lack of one. */
export const Propagation = {
  /** Joins it, or else begins one. */
  REQUIRED: 'REQUIRED',
  /** Always begins one of its own, which commits whatever becomes of the other. */
  REQUIRES_NEW: 'REQUIRES_NEW',
  /** Sets a savepoint in it, so that a failure undoes only this work. Or else begins one. */
  NESTED: 'NESTED',
  /** Joins it, or else fails. */
  MANDATORY: 'MANDATORY',
  /** Joins it, or else runs without. */
  SUPPORTS: 'SUPPORTS',
  /** Runs outside it. */
  NOT_SUPPORTED: 'NOT_SUPPORTED',
  /** Fails if there is one. */
  NEVER: 'NEVER',
} as const;
export type Propagation = keyof typeof Propagation;

/** The SQL isolation levels, weakest first. `DEFAULT` is the database's own. */
export const Isolation = {
  DEFAULT: 'DEFAULT',
  READ_UNCOMMITTED: 'READ_UNCOMMITTED',
  READ_COMMITTED: 'READ_COMMITTED',
  REPEATABLE_READ: 'REPEATABLE_READ',
  SERIALIZABLE: 'SERIALIZABLE',
} as const;
export type Isolation = keyof typeof Isolation;

/** Everything that is said about a transaction. */
export interface TransactionDefinition {
  readonly propagation: Propagation;
  readonly isolation: Isolation;
  /** The database refuses writes. It counts only where a transaction begins, not where one is joined. */
  readonly readOnly: boolean;
  /** What errors call the work. */
  readonly name: string;
}

/** Options of `@Transactional` and of `TransactionTemplate`. */
export type TransactionOptions = Partial<TransactionDefinition>;

const DEFAULTS: TransactionDefinition = {
  propagation: 'REQUIRED',
  isolation: 'DEFAULT',
  readOnly: false,
  name: 'a transaction callback',
};

export function definitionOf(options: TransactionOptions = {}): TransactionDefinition {
  if (typeof options !== 'object') throw invalid('Transaction options are an object', ["{ propagation: 'NESTED' }"]);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const unknown = given.find(([key]) => !Object.hasOwn(DEFAULTS, key));
  if (unknown) throw invalid(`A transaction has no option "${unknown[0]}"`, Object.keys(DEFAULTS));
  const definition = { ...DEFAULTS, ...Object.fromEntries(given) };
  if (!Object.hasOwn(Propagation, definition.propagation))
    throw invalid(`"${definition.propagation}" is not a propagation`, Object.keys(Propagation));
  if (!Object.hasOwn(Isolation, definition.isolation))
    throw invalid(`"${definition.isolation}" is not an isolation level`, Object.keys(Isolation));
  return definition;
}

/** Every supported database gives at least read committed. */
export function isStricter(wanted: Isolation, than: Isolation): boolean {
  const levels = Object.keys(Isolation);
  return levels.indexOf(wanted) > Math.max(levels.indexOf(than), levels.indexOf('READ_COMMITTED'));
}

function invalid(what: string, choices: readonly string[]): VernalError {
  return new VernalError({
    code: 'TRANSACTION_OPTIONS_INVALID',
    description: `${what}.`,
    action: `Use ${choices.join(', ')}.`,
  });
}
