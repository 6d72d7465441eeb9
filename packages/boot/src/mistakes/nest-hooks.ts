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

/** A class that was ported with such a method would never open or close what it should. */
export function nestHooks(type: AbstractClass, definition: BeanDefinition): Mistake[] {
  const prototype: unknown = type.prototype;
  const mistakes: Mistake[] = [];
  for (const [hook, counterpart] of COUNTERPARTS) {
    if (!hasMethod(prototype, hook) || [definition.initMethod, definition.destroyMethod].flat().includes(hook))
      continue;
    if (lineageOf(type).some((owner) => ownAnnotations(owner).some(({ member }) => member === hook))) continue;
    mistakes.push({
      message: `${type.name}.${hook}() is a NestJS hook, which Vernal does not call. Put ${counterpart} on it.`,
    });
  }
  return mistakes;
}
