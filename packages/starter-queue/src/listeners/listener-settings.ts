import { Duration, type AbstractClass, type StandardSchema } from '@vernal/boot';
import { expectKnown, millis, queueName, shown, wholeNumber } from '../jobs/options';
import type { BackoffOptions, ListenerAttributes } from './queue-listener';

/** Times are in milliseconds. */
export interface Backoff {
  readonly delay: number;
  readonly multiplier: number;
  readonly maxDelay: number;
}

export interface ListenerDefaults {
  readonly concurrency: number;
  readonly attempts: number;
  readonly backoff: Backoff;
}

export interface ListenerSettings extends ListenerDefaults {
  readonly queue: string;
  readonly schema: StandardSchema | undefined;
  readonly noRetryFor: readonly AbstractClass[];
}

type Resolve = (value: unknown) => unknown;

/** Throws a phrase for the first mistake. */
export function listenerSettings(
  { queue, options }: ListenerAttributes,
  defaults: ListenerDefaults,
  resolvePlaceholders: (text: string) => string,
): ListenerSettings {
  const resolve: Resolve = (value) => (typeof value === 'string' ? resolvePlaceholders(value) : value);
  expectKnown('its options', options, ['schema', 'concurrency', 'attempts', 'backoff', 'noRetryFor']);
  const { schema, concurrency = defaults.concurrency, attempts = defaults.attempts, backoff = {} } = options;
  // A circle of imports leaves a schema undefined, and payloads would then pass unchecked.
  if ('schema' in options && typeof schema?.['~standard']?.validate !== 'function')
    throw new Error(`schema is ${shown(schema)}, and must be a Standard Schema, as those of zod and valibot are`);
  const noRetryFor = 'noRetryFor' in options ? [options.noRetryFor!].flat() : [];
  if (noRetryFor.some((type) => typeof type !== 'function' || !type.prototype))
    throw new Error('noRetryFor must list classes');
  const isPeriod = typeof backoff !== 'object' || backoff instanceof Duration;
  return {
    queue: queueName(resolve(queue)),
    schema,
    noRetryFor,
    concurrency: wholeNumber('concurrency', resolve(concurrency), 1),
    attempts: wholeNumber('attempts', resolve(attempts), 1),
    backoff: backoffOf(isPeriod ? { delay: backoff, multiplier: 1 } : backoff, defaults.backoff, resolve),
  };
}

export function backoffOf(options: BackoffOptions, defaults: Backoff, resolve: Resolve, name = 'backoff'): Backoff {
  expectKnown(`the options of ${name}`, options, ['delay', 'multiplier', 'maxDelay']);
  const given = resolve(options.multiplier ?? defaults.multiplier);
  const multiplier = typeof given === 'string' ? Number(given) : given;
  if (typeof multiplier !== 'number' || !(multiplier >= 1 && multiplier < Infinity))
    throw new Error(`${name}.multiplier is ${shown(given)}, and must be a number from 1 up`);
  const limit = options.maxDelay === undefined ? undefined : millis(`${name}.maxDelay`, resolve(options.maxDelay));
  const delay = millis(`${name}.delay`, resolve(options.delay ?? Math.min(defaults.delay, limit ?? Infinity)));
  if (limit !== undefined && limit < delay) throw new Error(`${name}.maxDelay is less than ${name}.delay`);
  return { delay, multiplier, maxDelay: limit ?? Math.max(delay, defaults.maxDelay) };
}

export function waitAfter(attempt: number, { delay, multiplier, maxDelay }: Backoff): number {
  return delay && Math.ceil(Math.min(delay * multiplier ** (attempt - 1), maxDelay));
}
