import { Component, Repository, Service } from '@vernal/context';
import type { AbstractClass, Annotation, AnnotationType, BeanDefinition } from '@vernal/context';
import { hasMethod, lineageOf, ownAnnotations } from '@vernal/core/internal';
import type { Warn } from './mistake';

const COUNTERPARTS = Object.entries({
  onModuleInit: '@PostConstruct()',
  onApplicationBootstrap: '@EventListener(ApplicationReadyEvent)',
  onModuleDestroy: '@PreDestroy()',
  beforeApplicationShutdown: '@EventListener(ContextClosedEvent)',
  onApplicationShutdown: '@PreDestroy()',
});

const STEREOTYPES: readonly AnnotationType[] = [Component, Service, Repository];
const HOOKS = COUNTERPARTS.map(([hook]) => hook);

function isMemberOfThis(this: object, name: string): boolean {
  return name in this;
}

/** `@Injectable({ scope })` has no counterpart, and only a type checker would say so. */
export function findNestScope(type: AbstractClass, definition: BeanDefinition, warn: Warn): void {
  if (definition.scope !== undefined || !ownAnnotations(type).some(hasScopeOption)) return;
  const message = `${type.name} has the option "scope", which does nothing, so it is a singleton. Put @Scope('prototype') or @RequestScope() on it.`;
  warn(message, definition.place);
}

function hasScopeOption({ decorator, attributes, isComposed }: Annotation): boolean {
  return !isComposed && STEREOTYPES.includes(decorator) && 'scope' in (attributes as object);
}

/** A class that was ported with such a method would never open or close what it should. */
export function findNestHooks(type: AbstractClass, definition: BeanDefinition, warn: Warn): void {
  const prototype = type.prototype as object;
  if (!HOOKS.some(isMemberOfThis, prototype)) return;
  for (const [hook, counterpart] of COUNTERPARTS) {
    if (!hasMethod(prototype, hook) || [definition.initMethod, definition.destroyMethod].flat().includes(hook))
      continue;
    if (lineageOf(type).some((owner) => ownAnnotations(owner).some(({ member }) => member === hook))) continue;
    const message = `${type.name}.${hook}() is a NestJS hook, which Vernal does not call. Put ${counterpart} on it.`;
    warn(message, definition.place);
  }
}
