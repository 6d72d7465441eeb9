import { VernalError, type Place } from '@vernal/core';
import { classOf, hasMethod, messageOf } from '@vernal/core/internal';
import type { AnnotationMetadata } from '../annotations/annotation-metadata';
import { Conditional, type Condition, type ConditionContext, type ConditionLike } from './condition';

/** What the conditions on one class or `@Bean` method said. Those after the first refusal are not asked. */
export interface ConditionRecord {
  /** `Storage`, or `Storage.pool()`. */
  readonly source: string;
  readonly place: Place | undefined;
  readonly matched: boolean;
  readonly outcomes: readonly { readonly condition: string; readonly match: boolean; readonly message: string }[];
}

export interface Evaluation {
  readonly metadata: AnnotationMetadata;
  readonly outcomes: ConditionRecord['outcomes'][number][];
}

/** Asks conditions, and remembers their answers. */
export class ConditionEvaluator {
  readonly #evaluations = new Map<AnnotationMetadata, Evaluation>();
  readonly #unloaded: ConditionRecord[] = [];
  readonly #conditions = new WeakMap<AnnotationMetadata, Condition[]>();

  constructor(private readonly context: ConditionContext) {}

  dependsOnBeans(metadata: AnnotationMetadata): boolean {
    return this.#conditionsOf(metadata).some((condition) => condition.dependsOnBeans);
  }

  /** Asks the conditions that do not depend on beans. */
  allowsParsing(metadata: AnnotationMetadata): boolean {
    return this.#conditionsOf(metadata).every(
      (condition) => condition.dependsOnBeans || this.#ask(condition, metadata),
    );
  }

  /** Asks the conditions that do. */
  allowsRegistration(metadata: AnnotationMetadata): boolean {
    return this.#conditionsOf(metadata).every(
      (condition) => !condition.dependsOnBeans || this.#ask(condition, metadata),
    );
  }

  note(metadata: AnnotationMetadata, condition: string, match: boolean, message: string): void {
    let evaluation = this.#evaluations.get(metadata);
    if (!evaluation) this.#evaluations.set(metadata, (evaluation = { metadata, outcomes: [] }));
    evaluation.outcomes.push({ condition, match, message });
  }

  /** Records a class that was turned down before its file was loaded. */
  noteUnloaded(source: string, place: Place, condition: string, message: string): void {
    this.#unloaded.push({ source, place, matched: false, outcomes: [{ condition, match: false, message }] });
  }

  refusals(): Evaluation[] {
    return [...this.#evaluations.values()].filter(({ outcomes }) => outcomes.some(({ match }) => !match));
  }

  records(): ConditionRecord[] {
    const evaluated = [...this.#evaluations.values()].map(({ metadata, outcomes }) => ({
      source: metadata.name,
      place: metadata.place,
      matched: outcomes.every(({ match }) => match),
      outcomes: [...outcomes],
    }));
    return [...evaluated, ...this.#unloaded];
  }

  #conditionsOf(metadata: AnnotationMetadata): readonly Condition[] {
    if (!metadata.hasAnnotation(Conditional)) return [];
    let conditions = this.#conditions.get(metadata);
    if (!conditions) {
      conditions = metadata
        .getAnnotations(Conditional)
        .flat()
        .map((given) => asCondition(given, metadata));
      this.#conditions.set(metadata, conditions);
    }
    return conditions;
  }

  #ask(condition: Condition, metadata: AnnotationMetadata): boolean {
    const name = condition.name ?? classOf(condition)?.name ?? '@Conditional';
    let answer: unknown;
    try {
      answer = condition.matches(this.context, metadata);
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
    this.note(metadata, name, match, message ?? '');
    return match;
  }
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
