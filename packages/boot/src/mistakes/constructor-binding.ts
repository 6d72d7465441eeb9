import { findAnnotation, type AbstractClass } from '@vernal/context';
import { ConstructorDependencies, declarationOf, emitted, ownAnnotations } from '@vernal/core/internal';
import type { Mistake } from './mistake';

const SCALARS: readonly unknown[] = [String, Number, Boolean];

/** Spring binds a record's constructor. Here its parameters are injected, and that failure would not say why. */
export function findConstructorBinding(type: AbstractClass, mistakes: Mistake[]): void {
  if (type.length === 0) return;
  if (
    ownAnnotations(type).some(({ target }) => target === 'parameter') ||
    findAnnotation(type, ConstructorDependencies)
  )
    return;
  const required = emitted('design:paramtypes', type, undefined, true)?.slice(0, type.length) ?? [];
  if (!required.some((parameter) => SCALARS.includes(parameter))) return;
  const message = `Properties are bound to the fields of ${type.name}, not to its constructor. Declare each as a field with a default.`;
  mistakes.push({ message, place: declarationOf(type) });
}
