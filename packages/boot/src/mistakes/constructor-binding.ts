import { findAnnotation, type AbstractClass } from '@vernal/context';
import { ConstructorDependencies, declarationOf, emitted, ownAnnotations, type BeanEntry } from '@vernal/core/internal';
import { Property } from '../binding/property-decorator';
import type { Warn } from './mistake';

const SCALARS: readonly unknown[] = [String, Number, Boolean];

/** A constructor takes either properties or beans. With both it is injected, and that failure would not say why. */
export function findConstructorBinding(type: AbstractClass, beans: readonly BeanEntry[], warn: Warn): void {
  if (type.length === 0 || !beans.some(({ definition }) => definition.beanClass === type && !definition.factory))
    return;
  if (ownAnnotations(type).some(({ target, decorator }) => target === 'parameter' && decorator !== Property)) return;
  if (findAnnotation(type, ConstructorDependencies)) return;
  const required = emitted('design:paramtypes', type, undefined, true)?.slice(0, type.length) ?? [];
  if (!required.some((parameter) => SCALARS.includes(parameter))) return;
  const message = `The constructor of ${type.name} takes a bean, so no property is bound to it. Inject the bean into a field, with @Autowired.`;
  warn(message, declarationOf(type));
}
