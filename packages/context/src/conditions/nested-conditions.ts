import { findAnnotatedMethods, VernalError, type AbstractClass } from '@vernal/core';
import { declarationOf, isClass, lineageOf } from '@vernal/core/internal';
import { AnnotationMetadata } from '../annotations/annotation-metadata';
import { ask, conditionsOn } from './ask-condition';
import { Conditional, type Condition, type ConditionContext, type ConditionOutcome } from './condition';

/** A condition made of the conditions on its members: its methods, and the classes in its static fields. */
abstract class NestedConditions implements Condition {
  readonly #members = membersOf(this.constructor as AbstractClass).map((metadata) => ({
    metadata,
    conditions: conditionsOn(metadata),
  }));

  readonly dependsOnBeans: boolean = this.#members.some(({ conditions }) =>
    conditions.some((condition) => condition.dependsOnBeans),
  );

  protected abstract accepts(matching: number, total: number): boolean;

  matches(context: ConditionContext): ConditionOutcome {
    if (this.#members.length === 0) throw empty(this.constructor as AbstractClass);
    const outcomes = this.#members.map(({ metadata, conditions }) => {
      const said: string[] = [];
      const match = conditions.every((condition) => {
        const answer = ask(condition, context, metadata);
        said.push(`${answer.condition}: ${answer.message}`);
        return answer.match;
      });
      const member = metadata.methodName ?? metadata.name;
      return { match, message: `${member} ${match ? 'matches' : 'does not'} (${said.join(', ')})` };
    });
    return {
      match: this.accepts(outcomes.filter(({ match }) => match).length, outcomes.length),
      message: outcomes.map(({ message }) => message).join('; '),
    };
  }
}

/** Matches when the conditions on at least one of its methods, or of its static classes, do. */
export abstract class AnyNestedCondition extends NestedConditions {
  protected accepts(matching: number): boolean {
    return matching > 0;
  }
}

/** Matches when the conditions on each of its methods and static classes do. */
export abstract class AllNestedConditions extends NestedConditions {
  protected accepts(matching: number, total: number): boolean {
    return matching === total;
  }
}

/** Matches when none of its methods and static classes has conditions that all match. */
export abstract class NoneNestedConditions extends NestedConditions {
  protected accepts(matching: number): boolean {
    return matching === 0;
  }
}

function membersOf(type: AbstractClass): AnnotationMetadata[] {
  const methods = new Map(findAnnotatedMethods(type, Conditional).map((use) => [use.member, use]));
  const classes = lineageOf(type).flatMap((owner) => Object.values<unknown>(owner as never).filter(isClass));
  return [
    ...[...methods.values()].map(
      (use) => new AnnotationMetadata(use.declaringClass, use.member as string, use.isStatic),
    ),
    ...classes.map((nested) => new AnnotationMetadata(nested)).filter((nested) => nested.hasAnnotation(Conditional)),
  ];
}

function empty(type: AbstractClass): VernalError {
  return new VernalError({
    code: 'CONDITION_FAILED',
    description: 'none of its members has a condition.',
    place: declarationOf(type),
    action: `Give ${type.name} one empty method for each case, with the conditions on it.`,
  });
}
