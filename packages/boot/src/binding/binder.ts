import type { Class, ConversionService, Environment, ValueType } from '@vernal/context';
import { stateOf } from '@vernal/context/internal';
import { classOf, isClass } from '@vernal/core/internal';
import { bindRoot } from './bind-object';
import { ShapeBinding } from './bind-shape';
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
  | { readonly mapOf: BindType; readonly keyType?: ValueType };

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
    const { reader, warn } = stateOf(this.environment);
    const binding = new ShapeBinding(reader, this.environment.conversionService);
    const scope = NameScope.at(this.environment.getPropertySources(), prefix);
    const shape = shapeOfTarget(target, binding.conversion);
    const value =
      shape && shape.kind !== 'object'
        ? (binding.bindShape(scope, shape) ?? emptyValueOf(shape))
        : bindRoot(binding, scope, shape?.type ?? target);
    throwIfAny(binding.problems);
    for (const { message } of binding.warnings) warn(message);
    return value;
  }
}

/** Nothing for an object that is to be filled in. */
function shapeOfTarget(target: object, conversion: ConversionService): Shape | undefined {
  if (isClass(target) || Array.isArray(target)) return shapeOfType(target as BindType, conversion);
  return classOf(target) ? undefined : declaredShape(target, conversion);
}

function emptyValueOf({ kind }: Shape): unknown {
  return kind === 'list' ? [] : kind === 'set' ? new Set() : kind === 'map' ? {} : undefined;
}
