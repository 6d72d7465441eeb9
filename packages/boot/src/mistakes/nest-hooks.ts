import type { AbstractClass, BeanDefinition } from '@vernal/context';
import { hasMethod, lineageOf, ownAnnotations } from '@vernal/core/internal';
import type { Mistake } from './mistake';

const COUNTERPARTS = Object.entries({
  onModuleInit: '@PostConstruct()',
  onApplicationBootstrap: '@EventListener(ApplicationReadyEvent)',
  onModuleDestroy: '@PreDestroy()',
  beforeApplicationShutdown: '@EventListener(ContextClosedEvent)',
  onApplicationShutdown: '@PreDestroy()',
});

const HOOKS = COUNTERPARTS.map(([hook]) => hook);

function isMemberOfThis(this: object, name: string): boolean {
  return name in this;
}

/** A class that was ported with such a method would never open or close what it should. */
export function findNestHooks(type: AbstractClass, definition: BeanDefinition, mistakes: Mistake[]): void {
  const prototype = type.prototype as object;
  if (!HOOKS.some(isMemberOfThis, prototype)) return;
  for (const [hook, counterpart] of COUNTERPARTS) {
    if (!hasMethod(prototype, hook) || [definition.initMethod, definition.destroyMethod].flat().includes(hook))
      continue;
    if (lineageOf(type).some((owner) => ownAnnotations(owner).some(({ member }) => member === hook))) continue;
    mistakes.push({
      message: `${type.name}.${hook}() is a NestJS hook, which Vernal does not call. Put ${counterpart} on it.`,
      place: definition.place,
    });
  }
}
