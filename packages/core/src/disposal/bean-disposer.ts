import { callAnnotated, classModel } from '../metadata/class-model';
import { isInstanceOf } from '../metadata/implements';
import { DisposableBean } from '../instances/callbacks';
import type { BeanEntry } from '../definitions/bean-entry';
import { completed, type Step } from '../instances/step';
import type { Container } from '../factory/container';
import { callMethod, classOf, hasMethod, isObject, type Member } from '../metadata/class';
import { defect } from '../plans/creation-plan';

/** The calls that destroy one bean. They go to the raw instance, whatever replaced it. */
export interface Disposal {
  readonly entry: BeanEntry;
  readonly bean: unknown;
  readonly calls: readonly (readonly [name: string, call: () => unknown])[];
}

const INFERRED = '(inferred)';
const BY_CONVENTION = [Symbol.asyncDispose, Symbol.dispose];
const BY_INFERENCE = [...BY_CONVENTION, 'close', 'shutdown'];

/** Nothing for a bean with nothing to release. */
export function disposalOf(entry: BeanEntry, bean: unknown): Disposal | undefined {
  const calls: [string, () => unknown][] = [];
  for (const processor of entry.home.hooks.postProcessBeforeDestruction) {
    if (hasMethod(processor, 'requiresDestruction') && callMethod(processor, 'requiresDestruction', bean) === false)
      continue;
    calls.push(['a post-processor', () => processor.postProcessBeforeDestruction(bean, entry.name)]);
  }
  const { preDestroy } = classModel(classOf(bean));
  for (const annotation of preDestroy)
    calls.push([`${String(annotation.member)}()`, () => callAnnotated(bean, annotation)]);
  for (const method of destroyMethods(entry, bean)) {
    if (!preDestroy.some(({ member }) => member === method))
      calls.push([`${String(method)}()`, () => callMethod(bean, method)]);
  }
  return calls.length > 0 ? { entry, bean, calls } : undefined;
}

function destroyMethods(entry: BeanEntry, bean: unknown): Iterable<Member> {
  const { destroyMethod, enforceDestroyMethod = true, factory, factoryMethod, implements: added } = entry.definition;
  const isDisposable =
    hasMethod(bean, 'destroy') && (isInstanceOf(bean, DisposableBean) || added?.includes(DisposableBean));
  if (destroyMethod === undefined || destroyMethod === INFERRED) {
    if (isDisposable) return ['destroy'];
    const infers = destroyMethod === INFERRED || factory !== undefined || factoryMethod !== undefined;
    const inferred = (infers ? BY_INFERENCE : BY_CONVENTION).find((method) => hasMethod(bean, method));
    // A factory may hand back a bean that another definition owns.
    return inferred && isObject(bean) && entry.home.destroyer.claim(bean, entry) ? [inferred] : [];
  }
  const named = [destroyMethod].flat().filter(Boolean);
  const unknown = named.find((method) => !hasMethod(bean, method));
  if (unknown && enforceDestroyMethod) {
    throw defect(entry, `names the destroy method ${unknown}(), which the bean does not have`, 'Correct the name.');
  }
  return new Set([...(isDisposable ? ['destroy'] : []), ...named.filter((method) => hasMethod(bean, method))]);
}

/** Runs disposals newest first. A failure is logged, and the rest go on. */
export function* runDisposals(disposals: readonly Disposal[] | undefined, container: Container): Step<void> {
  for (const { entry, bean, calls } of disposals?.toReversed() ?? []) {
    for (const [name, call] of calls) {
      const work = { entry, name };
      container.callbacksUnderway.add(work);
      try {
        yield* completed(call(), bean);
      } catch (error) {
        container.logger.error(`${entry.label} failed in ${name} while it was being destroyed`, error);
      } finally {
        container.callbacksUnderway.delete(work);
      }
    }
  }
}
