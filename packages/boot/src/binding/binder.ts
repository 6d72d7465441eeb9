import type { Class, ConversionService, Environment, ValueType } from '@vernal/context';
import { stateOf } from '@vernal/context/internal';
import { classOf, isClass } from '@vernal/core/internal';
import { bindFields, construct } from './bind-object';
import { beginBinding } from './bind-shape';
import type { Binding } from './binding';
import { throwIfAny } from './binding-errors';
import { parametersOf } from './constructor-parameters';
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
    const { environment } = this;
    const { conversionService } = environment;
    const shape = shapeOfTarget(target, conversionService);
    const { binding, value } =
      shape && shape.kind !== 'object'
        ? bindValue(environment, prefix, shape)
        : bindRoot(environment, prefix, shape?.type ?? target, conversionService);
    throwIfAny(binding.problems);
    for (const { message } of binding.warnings) stateOf(environment).warn(message);
    return value;
  }
}

function bindValue(environment: Environment, prefix: string, shape: Shape): { binding: Binding; value: unknown } {
  const binding = beginBinding(stateOf(environment).reader, environment.conversionService);
  const value = binding.bindShape(NameScope.at(environment.getPropertySources(), prefix), shape, { label: prefix });
  return { binding, value: value ?? emptyValueOf(shape) };
}

/** Fills an object in, or makes one of a class, as {@link Binder.bind} does, but leaves the problems in the binding. */
export function bindRoot(
  environment: Environment,
  prefix: string,
  target: object,
  conversion: ConversionService,
): { binding: Binding; value: object | undefined } {
  const binding = beginBinding(stateOf(environment).reader, conversion);
  const scope = NameScope.at(environment.getPropertySources(), prefix);
  const owner = { label: prefix };
  binding.claim(scope);
  if (isClass(target) && parametersOf(target).length > 0) {
    return { binding, value: construct(binding, scope, target as Class, owner) };
  }
  const value = isClass(target) ? new (target as Class<object>)() : target;
  binding.visited.add(value);
  bindFields(binding, scope, value, owner);
  return { binding, value };
}

/** Nothing for an object that is to be filled in. */
function shapeOfTarget(target: object, conversion: ConversionService): Shape | undefined {
  if (isClass(target) || Array.isArray(target)) return shapeOfType(target as BindType, conversion);
  return classOf(target) ? undefined : declaredShape(target, conversion);
}

function emptyValueOf({ kind }: Shape): unknown {
  return kind === 'list' ? [] : kind === 'set' ? new Set() : kind === 'map' ? {} : undefined;
}
