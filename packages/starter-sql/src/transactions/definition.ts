import { Duration, VernalError, type AbstractClass } from '@vernal/boot';
import { classesOf } from '../errors/data-access-errors';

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
  /** Seconds, a `Duration`, or text such as `500ms`. Like `readOnly`, it counts only where a transaction begins. */
  readonly timeout?: number | string | Duration;
  /** Errors that leave the work standing, and are still thrown. The rule for an error's nearest class decides. */
  readonly noRollbackFor?: AbstractClass | readonly AbstractClass[];
  /** Exceptions from `noRollbackFor`. Without that, every error rolls back anyway. */
  readonly rollbackFor?: AbstractClass | readonly AbstractClass[];
}

/** Options of `@Transactional` and of `TransactionTemplate`. */
export type TransactionOptions = Partial<TransactionDefinition>;

const DEFAULTS: TransactionDefinition = {
  propagation: 'REQUIRED',
  isolation: 'DEFAULT',
  readOnly: false,
  name: 'a transaction callback',
};

const RULES = ['rollbackFor', 'noRollbackFor'] as const;
const OPTIONS = [...Object.keys(DEFAULTS), 'timeout', ...RULES];

export function definitionOf(options: TransactionOptions = {}): TransactionDefinition {
  if (typeof options !== 'object') throw invalid('Transaction options are an object', ["{ propagation: 'NESTED' }"]);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const unknown = given.find(([key]) => !OPTIONS.includes(key));
  if (unknown) throw invalid(`A transaction has no option "${unknown[0]}"`, OPTIONS);
  const definition = { ...DEFAULTS, ...Object.fromEntries(given) };
  if (!Object.hasOwn(Propagation, definition.propagation))
    throw invalid(`"${definition.propagation}" is not a propagation`, Object.keys(Propagation));
  if (!Object.hasOwn(Isolation, definition.isolation))
    throw invalid(`"${definition.isolation}" is not an isolation level`, Object.keys(Isolation));
  const rule = RULES.find((name) => Object.hasOwn(options, name) && !listOf(options[name]).every(isClass));
  if (rule) throw invalid(`${rule} holds something that is no class`, ['a class of errors', 'or a list of them']);
  timeoutOf(definition);
  return definition;
}

/** In milliseconds. Spring's -1 stands for none. */
export function timeoutOf({ timeout }: TransactionDefinition): number | undefined {
  if (timeout === undefined || timeout === -1) return undefined;
  try {
    const millis = (typeof timeout === 'object' ? timeout : Duration.parse(String(timeout), 's')).toMillis();
    if (millis > 0 && millis < 2 ** 31) return millis;
  } catch {
    // It is reported below.
  }
  throw invalid(`The timeout ${String(timeout)} is not a time of up to 24 days`, [
    'seconds',
    "or text such as '500ms'",
  ]);
}

export function rollsBackOn(error: unknown, { rollbackFor, noRollbackFor }: TransactionDefinition): boolean {
  const [undoing, keeping] = [listOf(rollbackFor), listOf(noRollbackFor)];
  const nearest = classesOf(error).find((type) => undoing.includes(type) || keeping.includes(type));
  return nearest === undefined || undoing.includes(nearest);
}

const listOf = (classes: unknown = []): unknown[] => [classes].flat();
const isClass = (value: unknown): boolean => typeof value === 'function' && value.prototype !== undefined;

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
