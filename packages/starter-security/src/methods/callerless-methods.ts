import { Async, Pointcut } from '@vernal/aop';
import { findAnnotation, type AbstractClass } from '@vernal/boot';
import { compileExpression } from './expression';
import type { MethodRule } from './method-security';

/** The name of the decorator that has a method run without a caller, if its rule needs one. */
export function detachedBy(type: AbstractClass, name: string, rule: MethodRule): string | undefined {
  const isAsync = (type.prototype as Record<string, object>)[name]?.constructor.name === 'AsyncFunction';
  const isDetached = (decorator: string): boolean =>
    Pointcut.decorator(decorator).matches({ type, name, beanName: '', isAsync });
  // On a class, @Async leaves out the methods that are not async.
  const mayBeAsync = isAsync || findAnnotation(type, Async, name) !== undefined;
  const found = ['Scheduled', 'QueueListener', ...(mayBeAsync ? ['Async'] : [])].find(isDetached);
  return found && needsCaller(rule) ? found : undefined;
}

/** No bean is asked. So a rule that only beans or arguments decide is given the benefit of the doubt. */
function needsCaller(rule: MethodRule): boolean {
  if (typeof rule === 'function') return true;
  if (!/\b(has(Any)?(Role|Authority)|isAuthenticated|authentication|principal)\b/.test(rule)) return false;
  const decide = compileExpression(rule, { parameter: () => 0, beanMethod: () => () => undefined });
  return decide({ authentication: undefined, args: [] }) !== true;
}
