import type { AbstractClass } from '@vernal/boot';
import { lineageOf } from './optional-library';

/** One use of a decorator of class-validator's. */
export interface Constraint {
  readonly target: unknown;
  readonly propertyName: string;
  readonly type: string;
  readonly name?: string;
  readonly each?: boolean;
  readonly constraints?: readonly unknown[];
  readonly constraintCls?: AbstractClass;
}

interface Storage {
  readonly validationMetadatas: ReadonlyMap<unknown, readonly Constraint[]> | readonly Constraint[];
}

/** Every copy of class-validator records its decorators in one global, so this loads nothing. */
const recorded = (): Storage['validationMetadatas'] | undefined =>
  (globalThis as { classValidatorMetadataStorage?: Storage }).classValidatorMetadataStorage?.validationMetadatas;

/** Those of a class and of its ancestors. */
export function constraintsOf(type: unknown): Constraint[] {
  const known = recorded();
  if (!known) return [];
  return lineageOf(type).flatMap((each) =>
    'has' in known ? (known.get(each) ?? []) : known.filter(({ target }) => target === each),
  );
}

export const hasConstraints = (type: unknown): boolean => constraintsOf(type).length > 0;

export function isInUse(): boolean {
  return 'classValidatorMetadataStorage' in globalThis;
}

/** The classes that do the checking, for every use. */
export function constraintClasses(): AbstractClass[] {
  return [...(recorded()?.values() ?? [])].flat().flatMap(({ constraintCls }) => constraintCls ?? []);
}
