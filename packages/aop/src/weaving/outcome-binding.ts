import type { MemberAnnotation } from '@vernal/core';
import { classOf, emitted, isClass, isInstanceOf, ownAnnotations, SourceText } from '@vernal/core/internal';
import type { Advice } from '../advice/advisor';
import { OutcomeNames } from '../advice/aspect';

type Run = (...args: unknown[]) => unknown;

const OPTIONS = { returning: 'afterReturning', throwing: 'afterThrowing' } as const;
const PRIMITIVES = new Map<unknown, string>([
  [String, 'string'],
  [Number, 'number'],
  [Boolean, 'boolean'],
  [BigInt, 'bigint'],
  [Symbol, 'symbol'],
]);
/** What an interface, a union or a promise leaves behind. And `Error` is how people declare whatever may be thrown. */
const ANY = new Set<unknown>([Object, Function, Promise, Error]);

/** Gives the outcome to the parameter that `returning` or `throwing` names, and the join point to the first other. */
export function outcomeBinding(
  use: MemberAnnotation,
  kind: Advice['kind'],
  warn: (flaw: string) => void,
): (run: Run) => Run {
  const { declaringClass: type, member, isStatic } = use;
  const options = ownAnnotations(type)
    .flatMap((other) =>
      other.decorator === OutcomeNames && other.member === member ? [other.attributes as Options] : [],
    )
    .find(({ advice, pointcut }) => advice === use.decorator.decoratorName && pointcut === use.attributes);
  let name: string | undefined;
  for (const option of ['returning', 'throwing'] as const) {
    if (OPTIONS[option] === kind) name = options?.[option];
    else if (options?.[option] !== undefined)
      warn(`has "${option}", which means nothing to @${options.advice}. Remove it`);
  }
  if (name === undefined) return (run) => run;

  const method = use.access ? undefined : SourceText.ofMethod(type, member, isStatic);
  const parameters = method?.parameters ?? [];
  let index = parameters.findIndex((parameter) => parameter.name === name);
  if (index < 0) {
    // A destructured parameter has no name to be found by, and a #private method cannot be read.
    const nameless = parameters.findLastIndex((parameter) => parameter.name === undefined);
    if (method && nameless < 0)
      warn(`has no parameter "${name}", so the outcome is its second argument. Correct the name`);
    index = 1;
  }
  const fits = testOf(emitted('design:paramtypes', type, member, isStatic)?.[index], kind === 'afterReturning');
  return (run) => (call, outcome) => {
    if (!fits(outcome)) return undefined;
    const args: unknown[] = index === 0 ? [outcome, call] : [call];
    args[index] = outcome;
    return run(...args);
  };
}

type Options = NonNullable<typeof OutcomeNames.attributesType>;

function testOf(type: unknown, isResult: boolean): (outcome: unknown) => boolean {
  if (!isClass(type) || ANY.has(type)) return () => true;
  const primitive = PRIMITIVES.get(type);
  if (primitive) return (outcome) => typeof outcome === primitive;
  if (type === Array) return Array.isArray;
  // The compiler lets a plain object pass for a class of the same shape.
  const isPlain = (outcome: unknown): boolean => typeof outcome === 'object' && outcome !== null && !classOf(outcome);
  return (outcome) => isInstanceOf(outcome, type) || (isResult && isPlain(outcome));
}
