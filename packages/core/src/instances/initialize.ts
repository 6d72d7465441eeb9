import { callAnnotated, classModel } from '../metadata/class-model';
import { disposalOf } from '../disposal/bean-disposer';
import type { Creation } from './creation';
import { completed, settled, type Step } from './step';
import { callMethod, classOf, hasMethod, type Member } from '../metadata/class';
import { defect } from '../plans/creation-plan';

/** Aware callbacks, post-processors and init methods, in Spring's order. Returns the bean, which may have been replaced. */
export function* initialize(creation: Creation, raw: unknown): Step {
  const { entry } = creation;
  const { home, definition } = entry;
  const isKept = entry.kind === 'inner' || entry.scope !== 'prototype';
  // Worked out first, so that a wrong destroy method stops the bean before it has opened anything.
  const disposal = isKept ? disposalOf(entry, raw) : undefined;

  for (const method of home.awareCallbacks.keys()) {
    if (hasMethod(raw, method)) yield* call(creation, raw, method, home.awareCallbacks.get(method)!(entry.name));
  }
  const isProcessed = !definition.synthetic;
  const { postProcessBeforeInitialization: before, postProcessAfterInitialization: after } = home.hooks;
  const bean =
    isProcessed && before.length > 0 ? yield* process(creation, raw, 'postProcessBeforeInitialization') : raw;

  const { postConstruct } = classModel(classOf(bean));
  if (postConstruct.length > 0 || definition.initMethod || hasMethod(bean, 'afterPropertiesSet'))
    yield* runInitMethods(creation, bean);
  if (disposal) (creation.disposals ??= []).push(disposal);
  return isProcessed && after.length > 0 ? yield* afterInitialization(creation, bean) : bean;
}

export function afterInitialization(creation: Creation, bean: unknown): Step {
  return process(creation, bean, 'postProcessAfterInitialization');
}

function* process(creation: Creation, raw: unknown, hook: `postProcess${'Before' | 'After'}Initialization`): Step {
  const { home, name } = creation.entry;
  creation.isPlain = false;
  let bean = raw;
  for (const processor of home.hooks[hook]) {
    creation.enterHook(processor, hook);
    const result = yield* settled(callMethod(processor, hook, bean, name));
    if (result === null) break;
    if (result !== undefined) bean = result;
  }
  return bean;
}

function* runInitMethods(creation: Creation, bean: unknown): Step<void> {
  const { entry } = creation;
  const { initMethod = [], enforceInitMethod = true } = entry.definition;
  const called = new Set<Member>();
  for (const annotation of classModel(classOf(bean)).postConstruct) {
    creation.isPlain = false;
    creation.phase = `${String(annotation.member)}()`;
    called.add(annotation.member);
    yield* completed(callAnnotated(bean, annotation), bean);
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
