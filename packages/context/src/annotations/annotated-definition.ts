import { Implements, Lazy, Order, Qualifier, type BeanDefinition } from '@vernal/core';
import { defaultBeanName } from '@vernal/core/internal';
import type { AnnotationMetadata } from './annotation-metadata';
import { DependsOn, Primary, Priority, Role, Scope } from './definition-decorators';
import { Component } from './stereotypes';

export function componentName(metadata: AnnotationMetadata): string {
  return metadata.getAnnotations(Component).find(({ name }) => name)?.name ?? defaultBeanName(metadata.type);
}

/** Adds what the decorators on a class or a `@Bean` method say. What the definition says already is kept. */
export function applyAnnotations(definition: BeanDefinition, metadata: AnnotationMetadata): BeanDefinition {
  const fill = <K extends keyof BeanDefinition>(key: K, value: BeanDefinition[K]): void => {
    if (value !== undefined) definition[key] ??= value;
  };
  const listed = <T>(items: T[]): T[] | undefined => (items.length > 0 ? items : undefined);

  const scope = metadata.getAnnotation(Scope);
  if (scope && definition.scope === undefined) Object.assign(definition, scope);
  fill('place', metadata.place);
  fill('lazy', metadata.getAnnotation(Lazy));
  fill('primary', metadata.getAnnotation(Primary));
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
