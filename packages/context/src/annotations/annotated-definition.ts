import {
  Implements,
  Lazy,
  Order,
  Qualifier,
  type AbstractClass,
  type AnnotationType,
  type BeanDefinition,
} from '@vernal/core';
import { defaultBeanName, ownAnnotations } from '@vernal/core/internal';
import type { AnnotationMetadata } from './annotation-metadata';
import { DependsOn, Fallback, Primary, Priority, Role, Scope } from './definition-decorators';
import { Component } from './stereotypes';

const DEFINING = new Set<AnnotationType>([Scope, Lazy, Primary, Fallback, Priority, Role, DependsOn, Qualifier]);

export function componentName(metadata: AnnotationMetadata): string {
  const names = metadata
    .getAnnotations(Component)
    .map(({ name }) => name)
    .filter(Boolean) as string[];
  // Every stereotype composes `@Component`, so a written name is known by the written decorator that was given it.
  const written = names.length > 1 ? names.find((name) => isWritten(name, metadata.type)) : undefined;
  return written ?? names[0] ?? defaultBeanName(metadata.type);
}

function isWritten(name: string, type: AbstractClass): boolean {
  return ownAnnotations(type).some(
    ({ target, isComposed, attributes }) =>
      target === 'class' &&
      !isComposed &&
      (attributes === name || (attributes as { name?: unknown } | null)?.name === name),
  );
}

/** Adds what the decorators on a class or a `@Bean` method say. What the definition says already is kept. */
export function applyAnnotations(definition: BeanDefinition, metadata: AnnotationMetadata): BeanDefinition {
  definition.place ??= metadata.place;
  // Most classes have nothing but a stereotype.
  if (
    metadata.methodName === undefined &&
    !ownAnnotations(metadata.type).some(({ decorator }) => DEFINING.has(decorator))
  )
    return definition;

  const fill = <K extends keyof BeanDefinition>(key: K, value: BeanDefinition[K]): void => {
    if (value !== undefined) definition[key] ??= value;
  };
  const listed = <T>(items: T[]): T[] | undefined => (items.length > 0 ? items : undefined);

  const scope = metadata.getAnnotation(Scope);
  if (scope && definition.scope === undefined) Object.assign(definition, scope);
  fill('lazy', metadata.getAnnotation(Lazy));
  fill('primary', metadata.getAnnotation(Primary));
  fill('fallback', metadata.getAnnotation(Fallback));
  fill('priority', metadata.getAnnotation(Priority));
  fill('role', metadata.getAnnotation(Role));
  fill('dependsOn', listed(metadata.getAnnotations(DependsOn).flat()));
  fill('qualifiers', listed(metadata.getAnnotations(Qualifier)));
  // The factory reads these two from a class itself, where subclasses inherit them.
  if (metadata.methodName === undefined) return definition;
  fill('order', metadata.getAnnotation(Order));
  fill('implements', listed(metadata.getAnnotations(Implements).flat()));
  return definition;
}
