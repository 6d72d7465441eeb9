import type { Class, ConversionService, Environment } from '@vernal/context';
import { stateOf } from '@vernal/context/internal';
import { classOf, isClass } from '@vernal/core/internal';
import { bindFields, bindShape } from './bind-shape';
import { Binding } from './binding';
import { throwIfAny } from './binding-errors';
import { NameScope } from './name-scope';
import type { BindType, Bound } from './property-decorator';
import { declaredShape, shapeOfType, type Shape } from './shape';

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
    const { environment } = this;
    const shape = shapeOfTarget(target, environment.conversionService);
    if (shape && shape.kind !== 'object') {
      const binding = new Binding(stateOf(environment).reader, environment.conversionService);
      const value = bindShape(binding, NameScope.at(environment.getPropertySources(), prefix), shape, {
        label: prefix,
      });
      throwIfAny(binding.problems);
      return value ?? emptyValueOf(shape);
    }
    const instance = shape ? (new shape.type!() as object) : target;
    throwIfAny(bindInto(environment, prefix, instance, environment.conversionService).problems);
    return instance;
  }
}

/** Fills an object in as {@link Binder.bind} does, but leaves the problems in the binding. */
export function bindInto(
  environment: Environment,
  prefix: string,
  target: object,
  conversion: ConversionService,
): Binding {
  const binding = new Binding(stateOf(environment).reader, conversion);
  const scope = NameScope.at(environment.getPropertySources(), prefix);
  binding.visited.add(target);
  binding.claim(scope);
  bindFields(binding, scope, target, { label: prefix });
  return binding;
}

/** Nothing for an object that is to be filled in. */
function shapeOfTarget(target: object, conversion: ConversionService): Shape | undefined {
  if (isClass(target) || Array.isArray(target)) return shapeOfType(target as BindType, conversion);
  return classOf(target) ? undefined : declaredShape(target, conversion);
}

function emptyValueOf({ kind }: Shape): unknown {
  return kind === 'list' ? [] : kind === 'set' ? new Set() : kind === 'map' ? {} : undefined;
}
