import { Conditional, createDecorator, VernalError } from '@vernal/context';
import type { AnnotationMetadata, CalledDecorator, ConditionContext, ConditionOutcome } from '@vernal/context';

/** A condition decorator, for classes and `@Bean` methods. */
export type ConditionDecorator<Args extends unknown[]> = CalledDecorator<Args, Args, 'class' | 'method'>;

type Decide<Args> = (args: Args, context: ConditionContext, metadata: AnnotationMetadata) => ConditionOutcome;

/** The arguments of a condition about beans may be classes, and it is asked only once the beans before it are registered. */
export function defineCondition<Args extends unknown[]>(
  name: string,
  decide: Decide<Args>,
  { aboutBeans = false } = {},
): ConditionDecorator<Args> {
  const spec = {
    name,
    on: ['class', 'method'] as const,
    attributes: (...args: Args): Args => args,
    composes: (args: Args) => [
      Conditional({
        name: `@${name}`,
        dependsOnBeans: aboutBeans,
        matches: (context, metadata) => decide(args, context, metadata),
      }),
    ],
  };
  return aboutBeans ? createDecorator({ ...spec, takesClass: true }) : createDecorator(spec);
}

/** Matches when all do. Otherwise only the refusals are worth reading. */
export function allOf<T>(parts: readonly T[], judge: (part: T) => ConditionOutcome): ConditionOutcome {
  const outcomes = parts.map(judge);
  const refusals = outcomes.filter(({ match }) => !match);
  const shown = refusals.length > 0 ? refusals : outcomes;
  return { match: refusals.length === 0, message: shown.map(({ message }) => message).join('; ') };
}

/** Spring's attribute forms, such as `{ value: X }`, get past a compiler that checks no types. */
export function wrongArguments(example: string): VernalError {
  return new VernalError({
    code: 'CONDITION_FAILED',
    description: 'it does not take such arguments.',
    action: `Write it like ${example}.`,
  });
}

export function expectTexts(given: readonly unknown[], example: string): void {
  if (given.length === 0 || given.some((text) => typeof text !== 'string')) throw wrongArguments(example);
}
