import { FactoryBean, type AbstractClass, type BeanDefinition } from '@vernal/core';
import { SourceText, tokensOf } from '@vernal/core/internal';

/** The bean that a call to a `@Bean` method gives. */
export interface CalledBean {
  readonly name: string;
  readonly definition: BeanDefinition;
}

interface Call {
  readonly method: string;
  readonly hasArguments: boolean;
  /** `later` may be inside a function that runs after the method has returned. */
  readonly when: (typeof CERTAINTY)[number];
}

const CERTAINTY = ['always', 'maybe', 'later'] as const;
const CALL = /\bthis\s*\.\s*([\w$]+)\s*\(\s*(\))?/g;
const BRANCH = /\b(?:if|switch|for|while|try)\b|\?|&&|\|\|/;
const FUNCTION = /=>|\bfunction\b/;

/**
 * A call from one `@Bean` method to another is a lookup, and a synchronous one cannot wait. So the caller waits before it
 * begins: it depends on the singletons that will be made in any case, and lets any other finish that is under way.
 */
export function prepareForCalls(
  caller: BeanDefinition,
  type: AbstractClass,
  method: string,
  beans: ReadonlyMap<string, CalledBean>,
): void {
  const dependsOn = new Set<string>();
  const waitsFor = new Set<string>();
  // The calls that a helper or a prototype makes count as the caller's own.
  const reached = new Map<string, Call['when']>([[method, 'always']]);
  for (const [from, outer] of reached) {
    for (const call of callsIn(SourceText.ofMethod(type, from)?.bare ?? '')) {
      const when = CERTAINTY[Math.max(CERTAINTY.indexOf(outer), CERTAINTY.indexOf(call.when))]!;
      const bean = beans.get(call.method);
      if (call.method === method || (bean && SourceText.ofMethod(type, call.method)?.isAsync)) continue;
      if (bean && canBeMadeFirst(bean.definition, { ...call, when })) {
        dependsOn.add(bean.name);
        continue;
      }
      if (bean) waitsFor.add(bean.name);
      if (!reached.has(call.method)) reached.set(call.method, when);
    }
  }
  if (dependsOn.size > 0) caller.dependsOn = [...(caller.dependsOn ?? []), ...dependsOn];
  if (waitsFor.size > 0) caller.waitsFor = [...waitsFor];
}

function canBeMadeFirst({ scope = 'singleton', lazy, type }: BeanDefinition, { when, hasArguments }: Call): boolean {
  if (scope !== 'singleton' || hasArguments || (type && tokensOf(type).includes(FactoryBean))) return false;
  return when === 'always' || (when === 'maybe' && !lazy);
}

function callsIn(code: string): Call[] {
  return [...code.matchAll(CALL)].map(({ 1: name, 2: closed, index }) => {
    const before = code.slice(0, index);
    const when = FUNCTION.test(before) ? 'later' : BRANCH.test(before) ? 'maybe' : 'always';
    return { method: name!, hasArguments: !closed, when };
  });
}
