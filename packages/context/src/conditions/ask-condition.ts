import { messageOf, VernalError } from '@vernal/core';
import { classOf, hasMethod } from '@vernal/core/internal';
import type { AnnotationMetadata } from '../annotations/annotation-metadata';
import { Conditional, type Condition, type ConditionContext, type ConditionLike } from './condition';

/** What a condition said, and what reports call it. */
export interface Answer {
  readonly condition: string;
  readonly match: boolean;
  readonly message: string;
}

export function conditionsOn(metadata: AnnotationMetadata): Condition[] {
  return metadata
    .getAnnotations(Conditional)
    .flat()
    .map((given) => asCondition(given, metadata));
}

export function ask(condition: Condition, context: ConditionContext, metadata: AnnotationMetadata): Answer {
  const name = condition.name ?? classOf(condition)?.name ?? '@Conditional';
  let answer: unknown;
  try {
    answer = condition.matches(context, metadata);
  } catch (cause) {
    const known = cause instanceof VernalError ? cause : undefined;
    throw new VernalError({
      code: known?.code ?? 'CONDITION_FAILED',
      description: `${name} on ${metadata.name} could not be decided: ${known?.description ?? messageOf(cause)}`,
      details: known?.details,
      place: known?.place ?? metadata.place,
      action: known?.action,
      cause,
    });
  }
  const outcome =
    typeof answer === 'boolean' ? { match: answer, message: answer ? 'matched' : 'did not match' } : answer;
  const { match, message } = (outcome ?? {}) as { match?: unknown; message?: string };
  if (typeof match !== 'boolean')
    throw invalid(metadata, `${name} answered neither true, false nor { match, message }`);
  return { condition: name, match, message: message ?? '' };
}

function asCondition(given: ConditionLike, metadata: AnnotationMetadata): Condition {
  if (hasMethod(given, 'matches')) return given as Condition;
  if (typeof given !== 'function') throw invalid(metadata, '@Conditional was given something that is not a condition');
  if (hasMethod(given.prototype, 'matches')) return new (given as new () => Condition)();
  return { name: given.name || undefined, matches: given as Condition['matches'] };
}

function invalid({ name, place }: AnnotationMetadata, flaw: string): VernalError {
  return new VernalError({
    code: 'CONDITION_FAILED',
    description: `${flaw}, on ${name}.`,
    place,
    action: 'A condition is an object or a class with matches(), or that function alone. It cannot be asynchronous.',
  });
}
