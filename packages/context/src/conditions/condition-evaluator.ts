import type { Place } from '@vernal/core';
import type { AnnotationMetadata } from '../annotations/annotation-metadata';
import { ask, conditionsOn } from './ask-condition';
import { Conditional, type Condition, type ConditionContext } from './condition';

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

  constructor(readonly context: ConditionContext) {}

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
    if (!conditions) this.#conditions.set(metadata, (conditions = conditionsOn(metadata)));
    return conditions;
  }

  #ask(condition: Condition, metadata: AnnotationMetadata): boolean {
    const { name, match, message } = ask(condition, this.context, metadata);
    this.note(metadata, name, match, message);
    return match;
  }
}
