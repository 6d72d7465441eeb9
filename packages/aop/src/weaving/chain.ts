import { findAnnotation, VernalError, type AnnotationType, type Logger } from '@vernal/core';
import { isPromise } from '@vernal/core/internal';
import type { Advice } from '../advice/advisor';
import type { ProceedingJoinPoint } from '../advice/join-point';
import { describeMethod, type MethodSignature } from '../pointcuts/method-signature';

export type Callable = (...args: never[]) => unknown;

export type Link = (target: unknown, args: readonly unknown[]) => unknown;

class Call implements ProceedingJoinPoint {
  // Declared only: a field definition would store each of them twice for every call.
  declare readonly signature: MethodSignature;
  declare readonly target: unknown;
  declare readonly args: readonly unknown[];
  declare private readonly next: Link;
  /** The inner chain has returned something that is not a promise. */
  declare gaveValue: boolean;

  constructor(signature: MethodSignature, target: unknown, args: readonly unknown[], next: Link) {
    this.signature = signature;
    this.target = target;
    this.args = args;
    this.next = next;
    this.gaveValue = false;
  }

  proceed<Result>(args?: readonly unknown[]): Result {
    const result = this.next(this.target, args === undefined ? this.args : args);
    this.gaveValue = !isPending(result);
    return result as Result;
  }

  getTarget(): unknown {
    return this.target;
  }

  getThis(): unknown {
    return this.target;
  }

  getArgs(): unknown[] {
    return [...this.args];
  }

  getSignature(): MethodSignature & { getName(): string } {
    return { ...this.signature, getName: () => this.signature.name };
  }

  getAnnotation<A>(decorator: AnnotationType<A>): A | undefined {
    const { type, name } = this.signature;
    return type && (findAnnotation(type, decorator, name) ?? findAnnotation(type, decorator));
  }

  toString(): string {
    return describeMethod(this.signature);
  }
}

function isPending(value: unknown): boolean {
  return typeof value === 'object' && value !== null && typeof (value as { then?: unknown }).then === 'function';
}

/** Nests advice, outermost first, around a method. A call then runs closures and searches nothing. */
export function compileChain(
  signature: MethodSignature,
  method: Callable,
  advice: readonly Advice[],
  logger: Logger,
): Link {
  return advice.reduceRight<Link>(
    (next, one) => {
      const link =
        one.kind === 'around'
          ? around(signature, one, next)
          : one.kind === 'before'
            ? before(signature, one, next)
            : after(signature, one, next, logger);
      return signature.isAsync ? promising(link) : link;
    },
    invoker(method as (...args: unknown[]) => unknown),
  );
}

/** Spelling the common counts out lets the engine inline the method and drop the array. */
function invoker(method: (...args: unknown[]) => unknown): Link {
  return (target, args) => {
    if (args.length === 0) return method.call(target);
    if (args.length === 1) return method.call(target, args[0]);
    if (args.length === 2) return method.call(target, args[0], args[1]);
    return method.apply(target, args as unknown[]);
  };
}

/** The caller of an async method gets a promise, even from advice that throws or answers at once. */
function promising(link: Link): Link {
  return (target, args) => {
    try {
      const result = link(target, args);
      return isPending(result) ? result : Promise.resolve(result);
    } catch (error) {
      // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- it is passed on as it was thrown
      return Promise.reject(error);
    }
  };
}

function around(signature: MethodSignature, advice: Advice, next: Link): Link {
  const { run } = advice;
  return (target, args) => {
    const call = new Call(signature, target, args, next);
    const result = run(call);
    if (call.gaveValue && typeof result === 'object' && isPromise(result)) throw cannotWait(signature, advice, result);
    return result;
  };
}

function before(signature: MethodSignature, advice: Advice, next: Link): Link {
  return (target, args) => {
    const result = advice.run(new Call(signature, target, args, next));
    if (!isPromise(result)) return next(target, args);
    if (!signature.isAsync) throw cannotWait(signature, advice, result);
    return result.then(() => next(target, args));
  };
}

function after(signature: MethodSignature, { kind, run, label }: Advice, next: Link, logger: Logger): Link {
  const tell = (target: unknown, args: readonly unknown[], failed: boolean, outcome: unknown): unknown => {
    if (kind === (failed ? 'afterReturning' : 'afterThrowing')) return undefined;
    const call = new Call(signature, target, args, next);
    return kind === 'after' ? run(call) : run(call, outcome);
  };
  // A synchronous caller cannot wait for it, and must not be brought down by it later.
  const detach = (told: unknown): void => {
    if (isPromise(told))
      told.catch((error) => logger.error(`${label} failed after ${describeMethod(signature)}`, error));
  };
  return (target, args) => {
    let result: unknown;
    try {
      result = next(target, args);
    } catch (error) {
      detach(tell(target, args, true, error));
      throw error;
    }
    if (!isPromise(result)) {
      detach(tell(target, args, false, result));
      return result;
    }
    return result.then(
      async (value) => {
        await tell(target, args, false, value);
        return value;
      },
      async (error) => {
        await tell(target, args, true, error);
        throw error;
      },
    );
  };
}

function cannotWait(signature: MethodSignature, { label }: Advice, abandoned: Promise<unknown>): VernalError {
  abandoned.catch(() => undefined);
  return new VernalError({
    code: 'ADVICE_ASYNC',
    description: `${label} returned a promise, and the callers of ${describeMethod(signature)} do not expect one.`,
    action:
      'Declare the method async, make the advice synchronous, or narrow its pointcut with .and(Pointcut.async()).',
  });
}
