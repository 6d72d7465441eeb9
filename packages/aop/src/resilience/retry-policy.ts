import { types } from 'node:util';
import type { AbstractClass, Duration, Environment } from '@vernal/context';
import { isObject, SourceText } from '@vernal/core/internal';
import type { JoinPoint } from '../advice/join-point';
import { LONGEST_WAIT, numbers, OptionError, readNumber, refuseUnknown, TIME } from './options';

export type ErrorClasses = AbstractClass<Error> | readonly AbstractClass<Error>[];

/** Options of `@Retryable`. A time is milliseconds, a `Duration` or text such as `2s`. Text may hold placeholders. */
export interface RetryOptions {
  /** Only these errors, or those caused by one, are retried. By default all are. */
  readonly includes?: ErrorClasses;
  /** These errors, and those caused by one, are not. It outranks `includes`. */
  readonly excludes?: ErrorClasses;
  /** Has the last word on an error that the two lists let through. */
  readonly predicate?: (error: unknown, call: JoinPoint) => boolean;
  /** The attempts after the first. By default 3. */
  readonly maxRetries?: number | string;
  /** The wait before the first retry. By default a second. */
  readonly delay?: number | string | Duration;
  /** Moves each wait by up to this much, though never below `delay`. It grows with the wait. */
  readonly jitter?: number | string | Duration;
  /** Each wait is the last one times this. By default 1. */
  readonly multiplier?: number | string;
  readonly maxDelay?: number | string | Duration;
  /** No retry begins later than this after the first attempt did. An attempt is not cut short. */
  readonly timeout?: number | string | Duration;
}

const NAMES = [
  'includes',
  'excludes',
  'predicate',
  'maxRetries',
  'delay',
  'jitter',
  'multiplier',
  'maxDelay',
  'timeout',
];
const COUNT = numbers('a whole number from 0 up', (n) => n >= 0 && (Number.isInteger(n) || n === Infinity));
const FACTOR = numbers('a number from 1 up', (n) => n >= 1 && Number.isFinite(n));

export function isErrorClass(value: unknown): value is AbstractClass<Error> {
  // By name too, because Node's own errors are of another realm under Jest.
  for (let type = value; typeof type === 'function'; type = Object.getPrototypeOf(type)) {
    if (type.name === 'Error' || type.prototype instanceof Error || types.isNativeError(type.prototype)) return true;
  }
  return (value as AbstractClass | undefined)?.name === 'DOMException';
}

/** Which failures are retried, and after how long. */
export class RetryPolicy {
  readonly maxRetries: number;
  readonly timeout: number;
  /** Its author has asked for waits, which a synchronous method cannot have. */
  readonly wantsWaits: boolean;
  readonly #includes: readonly AbstractClass[];
  readonly #excludes: readonly AbstractClass[];
  readonly #predicate: RetryOptions['predicate'];
  readonly #backOff: Record<'delay' | 'jitter' | 'multiplier' | 'maxDelay', number>;

  constructor(options: RetryOptions, environment: Environment) {
    refuseUnknown(options, NAMES);
    const read = (name: keyof RetryOptions, otherwise: number, range = TIME): number =>
      options[name] === undefined ? otherwise : readNumber(name, options[name], range, environment);
    this.maxRetries = read('maxRetries', 3, COUNT);
    this.timeout = read('timeout', 0) || Infinity;
    this.#backOff = {
      delay: read('delay', 1000),
      jitter: read('jitter', 0),
      multiplier: read('multiplier', 1, FACTOR),
      maxDelay: read('maxDelay', LONGEST_WAIT),
    };
    this.wantsWaits = (options.delay !== undefined && this.#backOff.delay > 0) || this.#backOff.jitter > 0;
    this.#includes = classesOf(options, 'includes');
    this.#excludes = classesOf(options, 'excludes');
    const predicate = (this.#predicate = options.predicate);
    const isTest =
      typeof predicate === 'function' && !SourceText.of(predicate).isAsync && !/^class\b/.test(String(predicate));
    if (predicate !== undefined && !isTest)
      throw new OptionError('has a predicate that is no synchronous function', 'Write (error) => boolean.');
  }

  accepts(error: unknown, call: JoinPoint): boolean {
    const causes: unknown[] = [];
    for (let cause = error; isObject(cause) && !causes.includes(cause); cause = (cause as Error).cause)
      causes.push(cause);
    const matches = (type: AbstractClass): boolean => causes.some((cause) => cause instanceof type);
    if (this.#excludes.some(matches) || (this.#includes.length > 0 && !this.#includes.some(matches))) return false;
    return !this.#predicate || this.#predicate(error, call);
  }

  /** The first retry is number 1. `chance` is from 0 to 1. */
  waitBefore(retry: number, chance = Math.random()): number {
    const { delay, jitter, multiplier, maxDelay } = this.#backOff;
    const wait = delay && Math.min(delay * multiplier ** (retry - 1), maxDelay);
    const spread = delay ? (jitter * wait) / delay : jitter;
    const [least, most] = [Math.max(wait - spread, Math.min(delay, maxDelay)), Math.min(wait + spread, maxDelay)];
    return Math.round(least + chance * (most - least));
  }
}

function classesOf(options: RetryOptions, name: 'includes' | 'excludes'): AbstractClass[] {
  // A class that an import cycle has left undefined must not turn into "all errors".
  const classes: unknown[] = name in options ? [options[name]].flat() : [];
  if (classes.every((type) => typeof type === 'function' && type.prototype)) return classes as AbstractClass[];
  throw new OptionError(
    `has something under ${name} that is no class`,
    'Give a class of errors, or a list of them. In an import cycle, use a predicate.',
  );
}
