import { EventListener, findAnnotation, type AbstractClass, type ApplicationListener } from '@vernal/context';
import { classOf, declarationOf, hasMethod, isClass, isStandIn, lineageOf } from '@vernal/core/internal';
import type { Container } from '@vernal/core/internal';
import { codeOf, type Warn } from './mistake';

/**
 * The `E` of `ApplicationListener<E>` is erased, so a listener that was written for one event hears them all.
 * `given` are those of the options and the manifests, where a function or a plain object has no type to lose.
 */
export function findListenersOfEverything(
  { registry, singletons }: Pick<Container, 'registry' | 'singletons'>,
  given: readonly ApplicationListener[],
  warn: Warn,
): void {
  const listeners = new Map<AbstractClass | undefined, unknown>(given.map((listener) => [classOf(listener), listener]));
  for (const entry of registry.entries()) {
    const instance = singletons.instanceOf(entry);
    const declared = instance === undefined && isClass(entry.type) ? entry.type : undefined;
    if (!isStandIn(instance) && hasMethod(declared?.prototype ?? instance, 'onApplicationEvent'))
      listeners.set(declared ?? classOf(instance), instance);
  }
  for (const [type, instance] of listeners) {
    if (!type || !hearsAllByAccident(type, instance as ApplicationListener | undefined)) continue;
    const message = `${type.name} has no eventType, so it hears every event, whatever its type argument says. Add \`readonly eventType = TheEvent\`, or \`= Object\` if it is meant to hear all.`;
    warn(message, declarationOf(type));
  }
}

function hearsAllByAccident(type: AbstractClass, instance: ApplicationListener | undefined): boolean {
  if (instance?.eventType || findAnnotation(type, EventListener, 'onApplicationEvent')) return false;
  const code = codeOf(lineageOf(type));
  // One that looks at an event's class expects several.
  return !/\binstanceof\b|\.constructor\b/.test(code) && (instance !== undefined || !/\beventType\b/.test(code));
}
