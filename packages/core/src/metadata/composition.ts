import { isClass, isObject, type Callable } from './class';
import type { DecoratorTarget } from './annotation';

type Initializer = (this: unknown, value: unknown) => unknown;

interface AccessorResult {
  readonly get?: unknown;
  readonly set?: unknown;
  readonly init?: Initializer;
}

/**
 * Applies decorators from the bottom up, as a compiler would: each gets what the one below it returned. `raw` are the
 * arguments of the decorator that composes them, and the result is what that must return.
 */
export function applyStacked(marks: readonly Callable[], raw: readonly unknown[], target: DecoratorTarget): unknown {
  const args = [...raw];
  const kind = (raw[1] as { kind?: string } | undefined)?.kind;
  let outcome: unknown;
  for (let i = marks.length - 1; i >= 0; i--) {
    const result: unknown = Reflect.apply(marks[i]!, undefined, args);
    if (!isObject(result) || target === 'parameter') continue;
    if (target === 'class') {
      if (isClass(result)) outcome = args[0] = result;
    } else if (kind === undefined) {
      if ('value' in result || 'get' in result || 'set' in result || 'writable' in result) outcome = args[2] = result;
    } else if (kind === 'accessor') {
      const { get, set, init } = { ...(args[0] as AccessorResult), ...(result as AccessorResult) };
      args[0] = { get, set };
      outcome = { get, set, init: inTurn(init, (outcome as AccessorResult | undefined)?.init) };
    } else if (typeof result === 'function') {
      if (kind === 'field') outcome = inTurn(result as Initializer, outcome as Initializer | undefined);
      else outcome = args[0] = result;
    }
  }
  return outcome;
}

/** The initialiser of the upper decorator runs first. */
function inTurn(upper: Initializer | undefined, lower: Initializer | undefined): Initializer | undefined {
  if (!upper || !lower) return upper ?? lower;
  return function (value) {
    return lower.call(this, upper.call(this, value));
  };
}
