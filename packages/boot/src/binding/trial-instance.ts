import type { AbstractClass, BeanDefinition, Class } from '@vernal/context';
import { isClass, lineageOf, ownAnnotations } from '@vernal/core/internal';
import { attempt } from './bind-object';
import { Property } from './property-decorator';

/**
 * A throwaway instance to bind before the bean is made, since only an instance shows its fields and their types.
 * There is none for a class that needs injection, or for a factory's product that is more than data.
 */
export function trialInstance(definition: BeanDefinition, type: unknown): object | undefined {
  if (!isClass(type) || hasInjectedFields(type) || lineageOf(type).some(takesArguments) || definition.properties)
    return undefined;
  if (isMadeByFactory(definition) ? lineageOf(type).some(hasMethods) : definition.inject || definition.args) {
    return undefined;
  }
  // What the constructor throws, the making of the real bean reports, with its place.
  return attempt(() => new (type as Class<object>)());
}

export function isMadeByFactory({ factory, factoryMethod }: BeanDefinition): boolean {
  return factory !== undefined || factoryMethod !== undefined;
}

export function hasInjectedFields(type: AbstractClass): boolean {
  return lineageOf(type)
    .flatMap(ownAnnotations)
    .some(({ target, decorator }) => target === 'field' && decorator !== Property);
}

function takesArguments(type: AbstractClass): boolean {
  return type.length > 0 || ownAnnotations(type).some(({ target }) => target === 'parameter');
}

function hasMethods(type: AbstractClass): boolean {
  const members = Object.entries(Object.getOwnPropertyDescriptors(type.prototype as object));
  return members.some(([name, { value }]) => name !== 'constructor' && typeof value === 'function');
}
