import type { Class, Environment } from '@vernal/context';
import { stateOf } from '@vernal/context/internal';
import { classOf, isClass } from '@vernal/core/internal';
import { bindFields, bindShape } from './bind-shape';
import { Binding } from './binding';
import { bindingFailure } from './binding-errors';
import { NameScope } from './name-scope';
import type { BindType, Bound } from './property-decorator';
import { declaredShape, shapeOfType } from './shape';

type Single =
  | StringConstructor
  | NumberConstructor
  | BooleanConstructor
  | BigIntConstructor
  | RegExpConstructor
  | readonly string[]
  | { parse(text: string): unknown };
type Collection =
  | ArrayConstructor
  | SetConstructor
  | readonly [BindType]
  | { readonly listOf: BindType }
  | { readonly setOf: BindType }
  | { readonly mapOf: BindType };

/** Builds typed values from an environment's properties, by the rules of `@ConfigurationProperties`. */
export class Binder {
  constructor(private readonly environment: Environment) {}

  static get(environment: Environment): Binder {
    return new Binder(environment);
  }

  /**
   * Binds the properties under `prefix`, and throws one error for all that are wrong. A class gives a new instance
   * and an object is filled in. A collection that nothing sets is empty, and a single value is `undefined`.
   * An enum goes in `{ type: TheEnum }`.
   */
  bind<const Type extends Single>(prefix: string, type: Type): Bound<Type> | undefined;
  bind<const Type extends BindType>(prefix: string, type: { readonly type: Type }): Bound<Type> | undefined;
  bind<const Type extends Collection>(prefix: string, type: Type): Bound<Type>;
  bind<T extends object>(prefix: string, type: Class<T>): T;
  bind<T extends object>(prefix: string, instance: T): T;
  bind(prefix: string, target: object): unknown {
    const { binding, value } = bindCollecting(this.environment, prefix, target);
    if (binding.problems.length > 0) throw bindingFailure(binding.problems);
    return value;
  }
}

/** Binds as {@link Binder.bind} does, but leaves the problems in the binding. */
export function bindCollecting(
  environment: Environment,
  prefix: string,
  target: object,
): { binding: Binding; value: unknown } {
  const { conversionService: conversion } = environment;
  const binding = new Binding(stateOf(environment).reader, conversion);
  const scope = NameScope.at(environment.getPropertySources(), prefix);
  const owner = { label: prefix };
  const isType = isClass(target) || Array.isArray(target);
  const shape = isType
    ? shapeOfType(target as BindType, conversion)
    : classOf(target)
      ? undefined
      : declaredShape(target, conversion);

  if (shape && shape.kind !== 'object') {
    const empty = shape.kind === 'list' ? [] : shape.kind === 'set' ? new Set() : shape.kind === 'map' ? {} : undefined;
    return { binding, value: bindShape(binding, scope, shape, owner) ?? empty };
  }
  const instance = shape ? (new shape.type!() as object) : target;
  binding.visited.add(instance);
  binding.claim(scope);
  bindFields(binding, scope, instance, owner);
  return { binding, value: instance };
}
