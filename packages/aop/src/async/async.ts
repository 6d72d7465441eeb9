import {
  BeanFactory,
  Environment,
  LoggerFactory,
  named,
  optional,
  Ordered,
  provider,
  type ObjectProvider,
} from '@vernal/context';
import { TraceBinder } from '@vernal/context/internal';
import { createAdviceDecorator } from '../advice/advice-decorator';
import type { JoinPoint } from '../advice/join-point';
import { methodAnnotations, type MethodSignature } from '../pointcuts/method-signature';
import { TaskExecutor } from './task-executor';

export const DEFAULT_EXECUTOR = 'applicationTaskExecutor';

/** A bean that hears of the failures of `@Async` methods that no caller waits for. Without one, they are logged. */
export abstract class AsyncUncaughtExceptionHandler {
  declare private readonly extendAsyncUncaughtExceptionHandler: never;

  abstract handleUncaughtException(error: unknown, call: JoinPoint): unknown;
}

let isInUse = false;

export function anyClassIsAsync(): boolean {
  return isInUse;
}

/**
 * Runs a method after its caller has gone on, outside the caller's transaction and request. The caller may await the
 * result, or leave it: a failure is then logged. On a class it covers the `async` methods. The name is a `TaskExecutor`'s.
 */
export const Async = createAdviceDecorator({
  name: 'Async',
  // Outermost, so that all other advice goes with the task.
  order: Ordered.HIGHEST_PRECEDENCE,
  inject: [
    BeanFactory,
    Environment,
    LoggerFactory,
    provider(optional(AsyncUncaughtExceptionHandler)),
    optional(TraceBinder),
  ],
  attributes(executor?: string): { readonly executor: string | undefined } {
    isInUse = true;
    return { executor };
  },
  around(call, { executor }, factory, environment, loggers, handlers, traces): unknown {
    const { isDetached, isListener } = traitsOf(call.signature);
    if (!isDetached) return call.proceed();
    const report = async (error: unknown): Promise<void> => {
      const logger = loggers.getLogger('vernal.async');
      try {
        const handler = await handlers.getObjectAsync();
        if (handler) return void (await handler.handleUncaughtException(error, call));
      } catch (another) {
        logger.error('The AsyncUncaughtExceptionHandler failed', another);
      }
      logger.error(`${call.toString()} failed, and nothing was waiting for it`, error);
    };
    const work = (): unknown => call.proceed();
    const result = Future.of(
      executorOf(factory, executor && environment.resolvePlaceholders(executor)).submit(traces?.bind(work) ?? work),
      report,
    );
    // A publisher awaits what its listeners return.
    return isListener ? undefined : result;
  },
});

function executorOf(factory: BeanFactory, name: string | undefined): TaskExecutor {
  const byName = (wanted: string): ObjectProvider<TaskExecutor> => factory.getBeanProvider(named(wanted, TaskExecutor));
  if (name) return byName(name).getObject();
  return (
    factory.getBeanProvider(TaskExecutor).getIfUnique() ??
    byName('taskExecutor').getIfAvailable() ??
    byName(DEFAULT_EXECUTOR).getObject()
  );
}

const traits = new WeakMap<MethodSignature, { isDetached: boolean; isListener: boolean }>();

function traitsOf(method: MethodSignature): { isDetached: boolean; isListener: boolean } {
  let known = traits.get(method);
  if (!known) {
    const decorators = methodAnnotations(method).map(({ decorator }) => decorator.decoratorName);
    const isListener =
      method.name === 'onApplicationEvent' || decorators.some((name) => name.endsWith('EventListener'));
    // The callers of any other synchronous method count on its result.
    known = { isDetached: method.isAsync || isListener || decorators.includes('Async'), isListener };
    traits.set(method, known);
  }
  return known;
}

/** A promise that knows whether anyone waits for it. `await` calls `then` on a subclass. */
class Future<T> extends Promise<T> {
  #isWatched = false;

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  static of<T>(work: Promise<T>, onUnwatchedFailure: (error: unknown) => unknown): Promise<T> {
    const future = new Future<T>((resolve, reject) => void work.then(resolve, reject));
    void Promise.prototype.then.call(future, undefined, (error) => future.#isWatched || onUnwatchedFailure(error));
    return future;
  }

  override then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.#isWatched = true;
    return super.then(onValue, onError);
  }
}
