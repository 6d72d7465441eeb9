import path from 'node:path';
import { Implements, originAt, type Problem, type Token } from '@vernal/core';
import { declarationOf, isClass, tokensOf } from '@vernal/core/internal';
import { componentName } from '../annotations/annotated-definition';
import { AnnotationMetadata } from '../annotations/annotation-metadata';
import { Component } from '../annotations/stereotypes';
import type { Refusal } from '../conditions/condition-evaluator';
import { beanMethodsOf, beanNamesOf } from './bean-methods';

interface MissingBean {
  readonly type?: Token;
  readonly name?: string;
}

/** Tells apart the reasons why a bean can be missing from a context. */
export function adviseOnMissingBean(
  wanted: MissingBean,
  refusals: readonly Refusal[],
  scanned: readonly string[],
): Partial<Problem> | undefined {
  const refused = refusals.flatMap(([metadata, { condition, message }]) => {
    const candidates = [metadata, ...(metadata.methodName === undefined ? beanMethodsOf(metadata.type) : [])];
    return candidates
      .filter((candidate) => wouldHaveMatched(candidate, wanted))
      .map(({ name, place }) => (place ? `${name} (${originAt(place).description})` : name))
      .map((source) => `${source}\n  ${condition}: ${message}`);
  });
  if (refused.length > 0) {
    return {
      details: [['Left out', refused.join('\n')]],
      action: 'Meet the condition of one that was left out, or register such a bean yourself.',
    };
  }

  const { type, name } = wanted;
  if (name !== undefined || !type) return undefined;
  if (!isClass(type)) {
    return { action: `Put @Implements with that token on a component, or write a @Bean({ type }) method for it.` };
  }
  if (!new AnnotationMetadata(type).hasAnnotation(Component)) {
    return {
      code: 'BEAN_NOT_DECORATED',
      description: `Nothing provides ${type.name}: the class is not decorated as a component, and no bean extends it.`,
      action: `Put @Service() or @Component() on ${type.name} or on a subclass.\nA component that implements it without extending it needs @Implements(${type.name}).\nIf it comes from a library, return one from a @Bean method, or install its starter.`,
    };
  }
  const place = declarationOf(type);
  const advice = (reason: string, remedy = 'Move it where the scan finds it'): Partial<Problem> => ({
    details: [['Declared', `${place ? originAt(place).description : 'as a component'}, but ${reason}`]],
    action: `${remedy}, or add @Import(${type.name}).`,
  });
  if (scanned.length === 0) return advice('it was never registered', 'Pass it to register()');
  if (scanned.some((folder) => place?.file.startsWith(folder + path.sep)))
    return advice('a filter or the name of its file kept it out of the scan');
  return advice(`it is outside ${scanned.join(', ')}`);
}

function wouldHaveMatched(candidate: AnnotationMetadata, { type, name }: MissingBean): boolean {
  const names = candidate.methodName === undefined ? [componentName(candidate)] : beanNamesOf(candidate);
  if (!type) return names.includes(name!);
  const declared = [candidate.beanType ?? [], ...candidate.getAnnotations(Implements)].flat();
  return declared.some((token) => tokensOf(token).includes(type));
}
