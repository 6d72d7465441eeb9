import { defect, type BeanEntry } from '../definitions/bean-entry';
import { callMethod, classOf, hasMethod, type Member } from '../metadata/class';
import { classModel, type ClassModel } from '../metadata/class-model';
import type { AwareCallbacks } from './callbacks';
import type { Creation } from './creation';
import type { Disposer } from './disposer';
import type { ProcessorChain } from './processor-chain';
import { completed, type Step } from './step';

/** Aware callbacks, post-processors and init methods, in Spring's order. */
export class Initializer {
  constructor(
    private readonly processors: ProcessorChain,
    private readonly aware: AwareCallbacks,
    private readonly disposer: Disposer,
  ) {}

  hasWork(entry: BeanEntry, raw: object, { postConstruct }: ClassModel): boolean {
    const { postProcessBeforeInitialization: before, postProcessAfterInitialization: after } = this.processors.hooks;
    if (postConstruct.length + before.length + after.length > 0 || entry.definition.initMethod) return true;
    for (const method of this.aware.keys()) if (Reflect.has(raw, method)) return true;
    return Reflect.has(raw, 'afterPropertiesSet') || this.disposer.disposalOf(entry, raw) !== undefined;
  }

  /** Returns the bean, which may have been replaced. */
  *initialize(creation: Creation, raw: unknown): Step {
    const { entry } = creation;
    const { processors } = this;
    const isKept = entry.kind === 'inner' || entry.scope !== 'prototype';
    // Worked out first, so that a wrong destroy method stops the bean before it has opened anything.
    const disposal = isKept ? this.disposer.disposalOf(entry, raw) : undefined;

    for (const method of this.aware.keys())
      if (hasMethod(raw, method)) yield* call(creation, raw, method, this.aware.get(method)!(entry.name));
    const { synthetic, initMethod } = entry.definition;
    const { postProcessBeforeInitialization: before, postProcessAfterInitialization: after } = processors.hooks;
    const bean = !synthetic && before.length > 0 ? yield* processors.initialization('Before', creation, raw) : raw;

    const { postConstruct } = classModel(classOf(bean));
    if (postConstruct.length > 0 || initMethod || hasMethod(bean, 'afterPropertiesSet'))
      yield* runInitMethods(creation, bean);
    if (disposal) (creation.disposals ??= []).push(disposal);
    return !synthetic && after.length > 0 ? yield* processors.initialization('After', creation, bean) : bean;
  }
}

function* runInitMethods(creation: Creation, bean: unknown): Step<void> {
  const { entry } = creation;
  const { initMethod = [], enforceInitMethod = true } = entry.definition;
  const called = new Set<Member>();
  for (const annotation of classModel(classOf(bean)).postConstruct) {
    creation.isPlain = false;
    creation.phase = `${String(annotation.member)}()`;
    called.add(annotation.member);
    yield* completed(callMethod(bean, annotation), bean);
  }
  const named = [initMethod].flat().filter(Boolean);
  for (const method of new Set(['afterPropertiesSet', ...named])) {
    if (hasMethod(bean, method)) {
      if (!called.has(method)) yield* call(creation, bean, method);
    } else if (enforceInitMethod && named.includes(method)) {
      throw defect(entry, `names the init method ${method}(), which the bean does not have`, 'Correct the name.');
    }
  }
}

function call(creation: Creation, bean: unknown, method: string, ...args: unknown[]): Step<void> {
  creation.isPlain = false;
  creation.phase = `${method}()`;
  return completed(callMethod(bean, method, ...args), bean);
}
