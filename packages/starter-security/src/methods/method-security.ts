import type { ProceedingJoinPoint } from '@vernal/aop';
import { getParameters, VernalError, type AbstractClass, type ApplicationContext, type Place } from '@vernal/boot';
import type { Authentication } from '../authentication/authentication';
import { denialOf } from '../authentication/errors';
import type { SecurityContextHolder } from '../authentication/security-context-holder';
import { compileExpression, isPromise, type Scope } from './expression';

/** An expression, or a function of the caller and the method's arguments. The function never sees an anonymous caller. */
export type MethodRule =
  string | { decide(authentication: Authentication, ...args: unknown[]): boolean | Promise<boolean> }['decide'];

type Decision = (scope: Scope) => unknown;
type Methods = Record<string, (...args: unknown[]) => unknown>;

/** Decides on the calls of methods that have `@PreAuthorize`. */
export class MethodSecurity {
  readonly #decisions = new WeakMap<object, Decision>();

  constructor(
    private readonly context: ApplicationContext,
    private readonly holder: SecurityContextHolder,
  ) {}

  guard(call: ProceedingJoinPoint, rule: MethodRule): unknown {
    const { signature, args } = call;
    let decide = this.#decisions.get(signature);
    if (!decide)
      this.#decisions.set(signature, (decide = compileRule(this.context, rule, signature.type!, signature.name)));
    const authentication = this.holder.getAuthentication();
    const proceedIf = (verdict: unknown): unknown => {
      if (verdict !== true) throw denialOf(authentication);
      return call.proceed();
    };
    const verdict = decide({ authentication, args });
    if (!isPromise(verdict)) return proceedIf(verdict);
    if (signature.isAsync) return verdict.then(proceedIf);
    verdict.then(undefined, () => undefined);
    throw invalidRule(
      signature.type!,
      signature.name,
      'has to wait, and the method is not async',
      'Make the method async.',
    );
  }
}

export function compileRule(
  context: ApplicationContext,
  rule: MethodRule,
  type: AbstractClass,
  method: string,
  place?: Place,
): Decision {
  if (typeof rule === 'function') return ({ authentication, args }) => authentication && rule(authentication, ...args);
  try {
    if (typeof rule !== 'string') throw new Error('it has no rule');
    return compileExpression(rule, {
      parameter(name) {
        const parameters = getParameters(type, method);
        const index = parameters.findIndex((parameter) => parameter.name === name);
        const position = index < 0 ? Number(/^[pa](\d+)$/.exec(name)?.[1]) : index;
        if (position < parameters.length) return position;
        throw new Error(`the method has no parameter "${name}"`);
      },
      beanMethod(bean, name) {
        if (!context.containsBean(bean)) throw new Error(`there is no bean "${bean}"`);
        const { prototype } = (context.getType(bean) ?? {}) as { prototype?: object };
        const isKnown =
          prototype !== undefined && Object.getOwnPropertyNames(prototype).length > 1 && prototype !== Object.prototype;
        if (name in Object.prototype || (isKnown && !(name in prototype)))
          throw new Error(`the bean "${bean}" has no method "${name}"`);
        return (args) => context.getBean<Methods>(bean)[name]!(...args);
      },
    });
  } catch (error) {
    throw invalidRule(
      type,
      method,
      `is not valid: ${(error as Error).message}`,
      'Correct the expression, or write the rule as a function.',
      place,
    );
  }
}

export function invalidRule(
  type: AbstractClass,
  method: string,
  flaw: string,
  action: string,
  place?: Place,
): VernalError {
  const description = `@PreAuthorize on ${type.name}.${method}() ${flaw}.`;
  return new VernalError({ code: 'PRE_AUTHORIZE_INVALID', description, action, place });
}
