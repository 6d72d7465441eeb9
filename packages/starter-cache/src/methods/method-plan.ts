import type { Caches } from '../caches/cache-manager';
import { ReadThrough, type Load } from '../caches/read-through';
import type { Region, Surroundings } from '../caches/region';
import { after, isThenable, type Answer } from '../stores/store';
import { keyOf, keyOfArguments, type Key } from '../values/keys';
import type { Operation } from './operations';

/** One operation on one of its caches. */
interface Step {
  readonly operation: Operation;
  readonly region: Region;
}

/** A step of one call. */
interface Write extends Step {
  readonly evicted: Set<Key | undefined>;
}

type Read = (load: Load) => unknown;

/** All that the cache decorators of one method do, in Spring's order: early evictions, reads, the call, puts, evictions. */
export class MethodPlan {
  /** The outer advice. A method that also writes leaves its reads to the inner one, since a hit must not skip its evictions. */
  readonly read: Read;
  readonly #readThrough: Read;
  readonly #reads: readonly Step[];
  readonly #writes: readonly Step[];
  readonly #surroundings: Surroundings;

  constructor(
    operations: readonly Operation[],
    caches: Pick<Caches, 'regionOf' | 'surroundings'>,
    private readonly isAsync: boolean,
  ) {
    const stepsOf = (kind: Operation['kind']): Step[] =>
      operations
        .filter((operation) => operation.kind === kind)
        .flatMap((operation) =>
          operation.cacheNames.map((name) => ({ operation, region: caches.regionOf(name, operation) })),
        );
    this.#surroundings = caches.surroundings;
    this.#reads = stepsOf('Cacheable');
    this.#writes = [...stepsOf('CachePut'), ...stepsOf('CacheEvict')];
    this.#readThrough =
      this.#reads.reduceRight<Read | undefined>((next, step) => this.#reader(step, next), undefined) ?? proceed;
    this.read = this.#writes.length > 0 ? proceed : this.#readThrough;
  }

  /** The inner advice. */
  write(call: Load): unknown {
    if (this.#writes.length === 0) return call.proceed();
    const { args } = call;
    const holds = ({ operation }: Step): boolean => !operation.condition || Boolean(operation.condition(args));
    const begin = (step: Step): Write => ({ ...step, evicted: new Set() });
    const steps = this.#writes.filter(holds).map(begin);
    // A put needs the method's own result, which the caches that were to be read then get too.
    const isForced = steps.some(({ operation }) => operation.kind === 'CachePut');
    if (isForced) steps.unshift(...this.#reads.filter(holds).map(begin));
    const late = steps.filter(({ operation }) => !operation.beforeInvocation);

    const invoke = (): unknown => {
      const load = { args, proceed: () => this.#whileWriting(steps, call) };
      const result = isForced ? load.proceed() : this.#readThrough(load);
      if (isThenable(result)) return result.then((value) => after(this.#finish(late, args, value, true), () => value));
      void this.#finish(late, args, result, false);
      return result;
    };
    const early = steps.filter(({ operation }) => operation.beforeInvocation);
    const evicted = allOf(early.map((step) => step.region.evictNow(this.#target(step.operation, args))));
    return this.isAsync ? after(evicted, invoke) : invoke();
  }

  #reader({ operation, region }: Step, next: Read | undefined): Read {
    const { condition, unless } = operation;
    const veto = unless && ((result: unknown, args: readonly unknown[]) => Boolean(unless(args, result)));
    const cache = new ReadThrough(region, operation, this.isAsync || undefined, veto);
    return (call) => {
      const { args } = call;
      const load = next ? { args, proceed: () => next(call) } : call;
      return condition && !condition(args) ? load.proceed() : cache.read(this.#keyOf(operation, args), load);
    };
  }

  /** Keeps what the method reads from the caches that it is about to correct. */
  #whileWriting(steps: readonly Write[], call: Load): unknown {
    const marks = steps.flatMap(({ region, evicted }) => [region, evicted]);
    const end = (): void => steps.forEach(({ region, evicted }) => region.writers.delete(evicted));
    steps.forEach(({ region, evicted }) => region.writers.add(evicted));
    let result: unknown;
    try {
      result = this.#surroundings.callers.within(marks, () => call.proceed());
      return result instanceof Promise ? result.finally(end) : result;
    } finally {
      if (!(result instanceof Promise)) end();
    }
  }

  /** The method has changed the data, so one step that fails does not keep the others from being taken. */
  #finish(steps: readonly Write[], args: readonly unknown[], result: unknown, wasPromised: boolean): Answer<unknown> {
    const failures: unknown[] = [];
    const writes = steps.map(({ operation, region, evicted }) => {
      let evicts = operation.kind === 'CacheEvict';
      try {
        if (operation.unless?.(args, result)) return undefined;
      } catch (error) {
        // Nobody knows now whether the old entry still holds.
        failures.push(error);
        evicts = true;
      }
      try {
        if (evicts) return region.write(this.#target(operation, args, result));
        const key = this.#keyOf(operation, args, result);
        // The result may be older than the change for which the key was evicted.
        const isOvertaken = evicted.has(key) || evicted.has(undefined);
        return isOvertaken ? region.write(key) : region.put(key, result, wasPromised, operation);
      } catch (error) {
        return void failures.push(error);
      }
    });
    if (failures.length > 0) throw failures[0];
    return allOf(writes);
  }

  #target(operation: Operation, args: readonly unknown[], result?: unknown): Key | undefined {
    return operation.allEntries ? undefined : this.#keyOf(operation, args, result);
  }

  #keyOf(operation: Operation, args: readonly unknown[], result?: unknown): Key {
    const { types } = this.#surroundings;
    return operation.key
      ? keyOf(operation.key(args, result), types, operation)
      : keyOfArguments(args, types, operation);
  }
}

function proceed(load: Load): unknown {
  return load.proceed();
}

function allOf(answers: readonly Answer<void>[]): Answer<unknown> {
  const promises = answers.filter((answer) => answer instanceof Promise);
  return promises.length > 0 ? Promise.all(promises) : undefined;
}
