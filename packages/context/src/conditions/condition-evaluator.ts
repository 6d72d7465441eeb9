import type { Place } from '@vernal/core';
import type { AnnotationMetadata } from '../annotations/annotation-metadata';
import { ask, conditionsOn, type Answer } from './ask-condition';
import { Conditional, type Condition, type ConditionContext } from './condition';

/** What the conditions on one class or `@Bean` method said. Those after the first refusal are not asked. */
export interface ConditionRecord {
  /** `Storage`, or `Storage.pool()`. */
  readonly source: string;
  readonly place: Place | undefined;
  readonly matched: boolean;
  readonly outcomes: readonly { readonly condition: string; readonly match: boolean; readonly message: string }[];
}

/** A class or a method, and the answer that turned it down. */
export type Refusal = readonly [AnnotationMetadata, Answer];

/** Asks conditions, and remembers their answers. */
export class ConditionEvaluator {
  readonly #answers = new Map<AnnotationMetadata, readonly Answer[]>();
  readonly #unloaded: ConditionRecord[] = [];
  readonly #conditions = new WeakMap<AnnotationMetadata, Condition[]>();

  constructor(readonly context: ConditionContext) {}

  dependsOnBeans(metadata: AnnotationMetadata): boolean {
    return this.#conditionsOf(metadata).some((condition) => condition.dependsOnBeans);
  }

  /** Asks the conditions that do not depend on beans. */
  allowsParsing(metadata: AnnotationMetadata): boolean {
    return this.#conditionsOf(metadata).every((each) => each.dependsOnBeans || this.#ask(each, metadata));
  }

  /** Asks the conditions that do. */
  allowsRegistration(metadata: AnnotationMetadata): boolean {
    return this.#conditionsOf(metadata).every((each) => !each.dependsOnBeans || this.#ask(each, metadata));
  }

  /** Records a class that was turned down before its file was loaded. */
  noteUnloaded(source: string, place: Place, condition: string, message: string): void {
    this.#unloaded.push({ source, place, matched: false, outcomes: [{ condition, match: false, message }] });
  }

  refusals(): Refusal[] {
    return [...this.#answers].flatMap(([metadata, answers]) => {
      const refusal = answers.find(({ match }) => !match);
      return refusal ? [[metadata, refusal]] : [];
    });
  }

  records(): ConditionRecord[] {
    const evaluated = [...this.#answers].map(([metadata, outcomes]) => ({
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
    const answer = ask(condition, this.context, metadata);
    this.#answers.set(metadata, [...(this.#answers.get(metadata) ?? []), answer]);
    return answer.match;
  }
}
