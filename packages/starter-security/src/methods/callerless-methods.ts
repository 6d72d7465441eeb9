import { Async } from '@vernal/aop';
import { findAnnotation, type AbstractClass, type AnnotationType } from '@vernal/boot';
import { compileExpression } from './expression';
import type { MethodRule } from './method-security';

/** The name of the decorator that has a method run without a caller, if its rule needs one. */
export function detachedBy(type: AbstractClass, method: string, rule: MethodRule): string | undefined {
  const isAsync = (type.prototype as Record<string, object>)[method]?.constructor.name === 'AsyncFunction';
  const covers = (decorator: AnnotationType): boolean =>
    findAnnotation(type, decorator, method) !== undefined || (isAsync && findAnnotation(type, decorator) !== undefined);
  const found = (decorators ??= [Async, scheduled(), queueListener()].flatMap((each) => each ?? [])).find(covers);
  return found && needsCaller(rule) ? found.decoratorName : undefined;
}

let decorators: AnnotationType[] | undefined;

/** No bean is asked. So a rule that only beans or arguments decide is given the benefit of the doubt. */
function needsCaller(rule: MethodRule): boolean {
  if (typeof rule === 'function') return true;
  if (!/\b(has(Any)?(Role|Authority)|isAuthenticated|authentication|principal)\b/.test(rule)) return false;
  const decide = compileExpression(rule, { parameter: () => 0, beanMethod: () => () => undefined });
  return decide({ authentication: undefined, args: [] }) !== true;
}

// Both are optional peers. A bundler lets a missing module pass only where the require() stands in a try block.

function scheduled(): AnnotationType | undefined {
  try {
    return (require('@vernal/starter-scheduling') as { Scheduled: AnnotationType }).Scheduled;
  } catch {
    return undefined;
  }
}

function queueListener(): AnnotationType | undefined {
  try {
    return (require('@vernal/starter-queue') as { QueueListener: AnnotationType }).QueueListener;
  } catch {
    return undefined;
  }
}
