import type { MethodSignature } from '@vernal/aop';
import type { AbstractClass, ApplicationContext, Logger } from '@vernal/boot';
import { invalid, type Caches } from '../caches/cache-manager';
import { beanClassesOf, isDeclaredAsync } from './bean-classes';
import { MethodPlan } from './method-plan';
import { operationsOf, type Operation } from './operations';
import { warnOfLikelyMistakes } from './likely-mistakes';

/** Holds the plan of each cached method of a context, and stops the start for one that cannot work. */
export class CachedMethods {
  readonly #plans = new Map<MethodSignature, MethodPlan>();
  readonly #operations = new Map<AbstractClass, Map<string, Operation[]>>();

  constructor(
    private readonly context: ApplicationContext,
    private readonly caches: Caches,
    private readonly logger: Logger,
    private readonly checkSettings: () => void,
  ) {
    // A @PostConstruct method may already put a value whose class another bean lists.
    for (const type of beanClassesOf(context, false)) this.#read(type);
  }

  planOf(method: MethodSignature): MethodPlan {
    return this.#plans.get(method) ?? this.#plan(method);
  }

  /** Only now is the class of what a factory makes known. */
  afterSingletonsInstantiated(): void {
    for (const type of beanClassesOf(this.context, true)) this.#read(type);
    warnOfLikelyMistakes(this.#operations, this.logger);
    this.checkSettings();
  }

  #plan(method: MethodSignature): MethodPlan {
    const plan = new MethodPlan(this.#read(method.type!).get(method.name) ?? [], this.caches, method.isAsync);
    this.#plans.set(method, plan);
    return plan;
  }

  #read(type: AbstractClass): Map<string, Operation[]> {
    const known = this.#operations.get(type);
    if (known) return known;
    const methods = operationsOf(type);
    for (const [method, operations] of methods) {
      for (const operation of operations) {
        this.caches.addTypes(operation.types, operation);
        for (const name of operation.cacheNames) this.caches.regionOf(name, operation);
        if (operation.kind === 'Cacheable' && this.caches.backend.type === 'redis' && !isDeclaredAsync(type, method))
          throw invalid(operation, 'must wait for Redis, and the method is not async', 'Declare the method async.');
      }
    }
    this.#operations.set(type, methods);
    return methods;
  }
}
