import type { ApplicationContext } from '@vernal/context';
import { partsOf } from '@vernal/context/internal';
import { hasMethod, isClass, lineageOf, ownAnnotations } from '@vernal/core/internal';

const COUNTERPARTS = Object.entries({
  onModuleInit: '@PostConstruct()',
  onApplicationBootstrap: '@EventListener(ApplicationReadyEvent)',
  onModuleDestroy: '@PreDestroy()',
  beforeApplicationShutdown: '@EventListener(ContextClosedEvent)',
  onApplicationShutdown: '@PreDestroy()',
});

/** A class that was ported with such a method would start without a word, and never open or close what it should. */
export function warnOfNestHooks(context: ApplicationContext): [] {
  const { container, logger } = partsOf(context);
  for (const { type, definition } of container.registry.entries()) {
    if (!isClass(type)) continue;
    const prototype: unknown = type.prototype;
    for (const [hook, counterpart] of COUNTERPARTS) {
      if (!hasMethod(prototype, hook) || [definition.initMethod, definition.destroyMethod].flat().includes(hook))
        continue;
      if (lineageOf(type).some((owner) => ownAnnotations(owner).some(({ member }) => member === hook))) continue;
      logger.warn(`${type.name}.${hook}() is a NestJS hook, which Vernal does not call. Put ${counterpart} on it.`);
    }
  }
  return [];
}
