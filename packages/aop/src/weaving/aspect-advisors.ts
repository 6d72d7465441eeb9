import { findAnnotatedMethods, findAnnotation, messageOf, Order, Ordered, orderOf, VernalError } from '@vernal/core';
import type { AbstractClass, MemberAnnotation, Place } from '@vernal/core';
import type { BeanEntry, Container } from '@vernal/core/internal';
import { ADVICE_KINDS, type Advice, type Advisor } from '../advice/advisor';
import { ADVICE_DECORATORS, type PointcutLike } from '../advice/aspect';
import { parsePointcut } from '../pointcuts/expression';
import { Pointcut } from '../pointcuts/pointcut';
import { outcomeBinding } from './outcome-binding';
import type { Callable } from './chain';

type AspectBeans = Pick<Container, 'singletons' | 'lookups'>;

export interface AspectAdvisor extends Advisor {
  readonly pointcut: Pointcut;
  readonly aspect: BeanEntry;
  readonly label: string;
  readonly use: MemberAnnotation;
}

/** Where what is wrong with an aspect goes: errors, and what only deserves a warning. */
export interface Findings {
  readonly problems: VernalError[];
  warn(message: string, place: Place | undefined): void;
}

/** The advice that an aspect's class declares, outermost first. */
export function aspectAdvisors(
  entry: BeanEntry,
  type: AbstractClass,
  findings: Findings,
  beans: AspectBeans,
): AspectAdvisor[] {
  const { problems } = findings;
  if (!entry.isSingleton) {
    problems.push(
      new VernalError({
        code: 'ASPECT_INVALID',
        description: `The aspect ${entry.label} has the scope "${entry.scope}".`,
        place: entry.place,
        action: 'Make it a singleton, and inject a provider() of whatever lives for less long.',
      }),
    );
    return [];
  }
  return ADVICE_KINDS.flatMap((kind) =>
    findAnnotatedMethods(type, ADVICE_DECORATORS[kind]).flatMap((use) => {
      const label = `${type.name}.${String(use.member)}()`;
      try {
        const pointcut = pointcutOf(use.attributes, type, []);
        const bind = outcomeBinding(use, kind, (flaw) => findings.warn(`The advice ${label} ${flaw}.`, use.place));
        const resolve = (): Advice | undefined => {
          const advice = adviceOf(beans, entry, use, kind, label);
          return advice && { ...advice, run: bind(advice.run as never) };
        };
        return { pointcut, aspect: entry, label, use, needs: () => [entry.name], resolve };
      } catch (cause) {
        problems.push(invalidPointcut(label, use, cause));
        return [];
      }
    }),
  );
}

function pointcutOf(given: PointcutLike, aspect: AbstractClass, path: readonly string[]): Pointcut {
  if (typeof given === 'string') {
    return parsePointcut(given, (name) => {
      if (path.includes(name)) throw new SyntaxError(`${name}() refers to itself`);
      const named = findAnnotation(aspect, Pointcut, name);
      return named === undefined ? undefined : pointcutOf(named, aspect, [...path, name]);
    });
  }
  const pointcut = (typeof given === 'function' ? given() : given) as Partial<Pointcut> | undefined;
  if (typeof pointcut?.matches !== 'function') throw new TypeError('it is neither a Pointcut nor an expression');
  return pointcut as Pointcut;
}

function adviceOf(
  { singletons, lookups }: AspectBeans,
  entry: BeanEntry,
  use: MemberAnnotation,
  kind: Advice['kind'],
  label: string,
): Advice | undefined {
  const creation = singletons.creationOf(entry);
  if (creation?.state === 'underway') return undefined;
  // One that a cycle still holds back is itself finished.
  const aspect = creation?.state === 'held' ? creation.outcome : lookups.get(entry.name, []);
  const holder = use.isStatic ? use.declaringClass : aspect;
  const method = (
    use.access ? use.access.get!(holder) : (holder as Record<PropertyKey, unknown>)[use.member]
  ) as Callable;
  const order =
    findAnnotation(use.declaringClass, Order, use.member) ??
    entry.definition.order ??
    orderOf(aspect) ??
    Ordered.LOWEST_PRECEDENCE;
  return { kind, label, order, run: method.bind(holder) as Advice['run'] };
}

function invalidPointcut(label: string, { attributes, place }: MemberAnnotation, cause: unknown): VernalError {
  return new VernalError({
    code: 'POINTCUT_INVALID',
    description: `The pointcut of ${label} cannot be used: ${cause instanceof VernalError ? cause.description : `${messageOf(cause)}.`}`,
    details: [['Pointcut', typeof attributes === 'string' ? attributes : undefined]],
    place,
    action:
      "Build one, as in Pointcut.type(Orders, 'find*'), or write execution(* Orders.find*(..)), within(Orders), " +
      'bean(orders), @annotation(Audited) or @within(Service). Packages and parameter types have no meaning here.',
    cause,
  });
}
