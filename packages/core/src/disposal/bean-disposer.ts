import { defect, type BeanEntry } from '../definitions/bean-entry';
import type { Disposal, Disposer } from '../instances/disposer';
import type { ProcessorChain } from '../instances/processor-chain';
import type { Scheduler } from '../instances/scheduler';
import type { Step } from '../instances/step';
import type { Logger } from '../logging/logger';
import { callMethod, classOf, hasMethod, type Member } from '../metadata/class';
import { classModel } from '../metadata/class-model';
import { isInstanceOf } from '../metadata/implements';

/** Destroyed after `@PreDestroy`. Extend it or name it in `@Implements`: a `destroy` method alone is not called. */
export abstract class DisposableBean {
  declare private readonly extendDisposableBean: never;

  abstract destroy(): unknown;
}

const INFERRED = '(inferred)';
const BY_CONVENTION = [Symbol.asyncDispose, Symbol.dispose];
const BY_INFERENCE = [...BY_CONVENTION, 'close', 'shutdown'];

/** Works out the calls that destroy a bean. They go to the raw instance, whatever replaced it. */
export class BeanDisposer implements Disposer {
  /** A factory may hand back a bean that another definition owns. The first to want to close it does. */
  readonly #owners = new WeakMap<object, BeanEntry>();

  constructor(
    private readonly processors: ProcessorChain,
    private readonly scheduler: Scheduler,
    private readonly host: { readonly logger: Logger },
  ) {}

  disposalOf(entry: BeanEntry, bean: unknown): Disposal | undefined {
    const calls: [string, () => unknown][] = [];
    for (const processor of this.processors.hooks.postProcessBeforeDestruction) {
      if (hasMethod(processor, 'requiresDestruction') && callMethod(processor, 'requiresDestruction', bean) === false)
        continue;
      calls.push(['a post-processor', () => processor.postProcessBeforeDestruction(bean, entry.name)]);
    }
    const { preDestroy } = classModel(classOf(bean));
    for (const annotation of preDestroy)
      calls.push([`${String(annotation.member)}()`, () => callMethod(bean, annotation)]);
    for (const method of this.#destroyMethods(entry, bean)) {
      if (!preDestroy.some(({ member }) => member === method))
        calls.push([`${String(method)}()`, () => callMethod(bean, method)]);
    }
    return calls.length > 0 ? () => this.#run(entry, bean, calls) : undefined;
  }

  /** A failure is logged, and the rest go on. */
  *#run(entry: BeanEntry, bean: unknown, calls: readonly [string, () => unknown][]): Step<void> {
    for (const [name, call] of calls) {
      try {
        yield* this.scheduler.callBack(`${entry.label}, in ${name}`, bean, call);
      } catch (error) {
        this.host.logger.error(`${entry.label} failed in ${name} while it was being destroyed`, error);
      }
    }
  }

  #destroyMethods(entry: BeanEntry, bean: unknown): Iterable<Member> {
    const { destroyMethod, enforceDestroyMethod = true, factory, factoryMethod, implements: added } = entry.definition;
    const isDisposable =
      hasMethod(bean, 'destroy') && (isInstanceOf(bean, DisposableBean) || added?.includes(DisposableBean));
    if (destroyMethod === undefined || destroyMethod === INFERRED) {
      if (isDisposable) return ['destroy'];
      const infers = destroyMethod === INFERRED || factory !== undefined || factoryMethod !== undefined;
      const inferred = (infers ? BY_INFERENCE : BY_CONVENTION).find((method) => hasMethod(bean, method));
      if (!inferred || (this.#owners.get(bean as object) ?? entry) !== entry) return [];
      this.#owners.set(bean as object, entry);
      return [inferred];
    }
    const named = [destroyMethod].flat().filter(Boolean);
    const unknown = named.find((method) => !hasMethod(bean, method));
    if (unknown && enforceDestroyMethod) {
      throw defect(entry, `names the destroy method ${unknown}(), which the bean does not have`, 'Correct the name.');
    }
    return new Set([...(isDisposable ? ['destroy'] : []), ...named.filter((method) => hasMethod(bean, method))]);
  }
}
