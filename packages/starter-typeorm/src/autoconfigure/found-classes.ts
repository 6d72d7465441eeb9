import { Component, findAnnotation, VernalError, type AbstractClass, type ApplicationContext } from '@vernal/boot';
import { EntitySchema, getMetadataArgsStorage, type DataSource } from 'typeorm';
import { namedEntities, type EntityType } from '../repositories/repository-of';
import type { TypeOrmOptions } from './customizer';

// The scan has loaded every file that has decorators, and TypeORM's have noted their classes.

const isClass = (target: unknown): target is AbstractClass<object> => typeof target === 'function';

/** An `EntitySchema` has no decorator, so it is known by its repository. */
export function foundEntities(): EntityType[] {
  const decorated = getMetadataArgsStorage().tables.map(({ target }) => target as unknown);
  return [...new Set([...decorated.filter(isClass), ...namedEntities().filter((one) => one instanceof EntitySchema)])];
}

export function foundSubscribers(): TypeOrmOptions['subscribers'] {
  return getMetadataArgsStorage()
    .entitySubscribers.map(({ target }) => target as unknown)
    .filter(isClass);
}

/** A component that a condition or a test's slice has left out is not constructed in its place. */
export function isBean(context: ApplicationContext, type: AbstractClass): boolean {
  return findAnnotation(type, Component) !== undefined || context.getBeanNamesForType(type).length > 0;
}

export function construct(type: AbstractClass<object>): object {
  if (type.length === 0) return new (type as new () => object)();
  throw new VernalError({
    code: 'TYPEORM_SETTING_INVALID',
    description: `The constructor of the subscriber ${type.name} has parameters, and it is no bean.`,
    action: 'Put @Component() on it.',
  });
}

/** It may have added itself, as is the custom in NestJS. */
export function subscribe({ subscribers }: DataSource, subscriber: object): void {
  if (!subscribers.includes(subscriber)) subscribers.push(subscriber);
}
