import type { Class } from '@vernal/context';
import { NameElement } from '@vernal/context/internal';
import { classOf, isClass } from '@vernal/core/internal';
import type { Binding } from './binding';
import { requiredProperty } from './binding-errors';
import { parametersOf, type Parameter } from './constructor-parameters';
import { fieldsOf, keyOf, type Field } from './fields';
import type { NameScope } from './name-scope';
import { declaredShape, isPlainObject, shapeOfDefault, shapeOfEmitted } from './shape';

/** Fills an object in, or makes one of a class, whether or not any property is meant for it. */
export function bindRoot(binding: Binding, scope: NameScope, target: object): object | undefined {
  binding.claim(scope);
  if (isClass(target) && parametersOf(target).length > 0) return construct(binding, scope, target as Class);
  const value = isClass(target) ? new (target as Class<object>)() : target;
  binding.visited.add(value);
  bindFields(binding, scope, value);
  return value;
}

export function bindObject(binding: Binding, scope: NameScope, type: Class | undefined, current: unknown): unknown {
  const exists = typeof current === 'object' && current !== null;
  if (scope.isEmpty && (!exists || binding.visited.has(current))) return undefined;
  if (exists) binding.visited.add(current);
  const progress = binding.progress;
  let target: object | undefined;
  if (!exists) target = construct(binding, scope, type!);
  else if (!scope.isEmpty && needsRemaking(current, scope))
    target = construct(binding, scope, classOf(current)!, current);
  // A plain default may be a constant that others share.
  else bindFields(binding, scope, (target = isPlainObject(current) ? { ...current } : current));
  return binding.progress > progress ? target : undefined;
}

/** An object with its defaults, for an entry or an item that gives it nothing. */
export function emptyObject(binding: Binding, scope: NameScope, type: Class): object | undefined {
  return binding.guard(scope, () => new type() as object);
}

/** Whether a property sets what only the constructor can. A new object lacks whatever else the default was given. */
function needsRemaking(object: object, scope: NameScope): boolean {
  const type = classOf(object);
  const parameters = type ? parametersOf(type) : [];
  if (parameters.length === 0) return false;
  const writable = new Set(fieldsOf(object).map(({ member }) => member.replace(/^#/, '')));
  const isSet = (parameter: Parameter): boolean => !scope.below(NameElement.parse(keyOf(parameter))).isEmpty;
  return (
    (Object.isFrozen(object) && Object.keys(object).length > 0) ||
    parameters.some((parameter) => parameter.member in object && !writable.has(parameter.member) && isSet(parameter))
  );
}

/** Binds the constructor's parameters, and then the other fields. `previous` is the default that the result replaces. */
function construct(binding: Binding, scope: NameScope, type: Class, previous?: object): object | undefined {
  const parameters = parametersOf(type);
  const known = binding.problems.length;
  const args = parameters.map(({ member }) => (previous as Record<PropertyKey, unknown> | undefined)?.[member]);
  const make = (): object => Reflect.construct(type, args) as object;

  // Only an instance shows a default such as `Duration.ofSeconds(5)`. The constructor may need the others to make one.
  let sample = previous;
  const bindParameter = (parameter: Parameter, index: number): void => {
    const get = (): unknown => (sample as Record<PropertyKey, unknown> | undefined)?.[parameter.member];
    const set = (value: unknown): void => void (args[index] = value);
    bindMember(binding, scope, { ...parameter, kind: 'argument', get, set }, type.name);
  };
  const needsSample = ({ hasDefault, emittedType, isMarked }: Parameter): boolean =>
    hasDefault || (emittedType === undefined && !isMarked);
  parameters.forEach((parameter, index) => needsSample(parameter) || bindParameter(parameter, index));
  if (parameters.some(needsSample)) sample ??= attempt(make);
  parameters.forEach((parameter, index) => needsSample(parameter) && bindParameter(parameter, index));
  // After a bad argument the other fields are still bound where that can be, so that all mistakes show at once.
  const made = binding.problems.length > known ? attempt(make) : binding.guard(scope, make);
  // Such a class may be one whose fields are meant to be set, whatever its constructor makes of an argument.
  if (made && !previous && parameters.every(({ hasDefault }) => hasDefault))
    for (const [i, { member }] of parameters.entries())
      if (args[i] !== undefined && Object.hasOwn(made, member)) Reflect.set(made, member, args[i]);
  // A field may have been worked out from a secret argument.
  const secret = scope.owner.secret || (parameters.length > 0 && binding.hasSecretsBelow(scope)) || undefined;
  if (made) bindFields(binding, scope.ownedBy({ ...scope.owner, secret }), made, parameters);
  return made;
}

/** For a constructor that has not got all its arguments, and may well refuse. */
export function attempt(make: () => object): object | undefined {
  try {
    return make();
  } catch {
    return undefined;
  }
}

function bindFields(binding: Binding, scope: NameScope, target: object, taken: readonly Parameter[] = []): void {
  const className = classOf(target)?.name ?? scope.owner.label;
  for (const field of fieldsOf(target)) {
    // A field such as _port backs a setter, or is private by convention.
    if (field.options.name === undefined && field.member.startsWith('_')) continue;
    if (taken.some(({ member }) => member === field.member.replace(/^#/, ''))) continue;
    bindMember(binding, scope, field, className);
  }
}

function isEmpty(value: unknown): boolean {
  return value === undefined || value === '' || (isPlainObject(value) && Object.keys(value).length === 0);
}

function bindMember(binding: Binding, above: NameScope, field: Field, className: string): void {
  const { conversion, problems } = binding;
  const { unit, secret = above.owner.secret, required, keyType } = field.options;
  const key = keyOf(field);
  const scope = above.below(NameElement.parse(key)).ownedBy({ label: `${className}.${field.member}`, unit, secret });
  if (!above.isEmpty) binding.noteField(above.name, key);

  const known = problems.length;
  const fresh = field.emittedType === Map ? new Map() : undefined;
  const current = field.kind === 'accessor' && scope.isEmpty ? undefined : binding.guard(scope, () => field.get());
  const shape =
    declaredShape(field.options, conversion) ??
    shapeOfDefault(current, conversion) ??
    shapeOfEmitted(field.emittedType, conversion);
  const keyed = shape.kind === 'map' && keyType ? { ...shape, keyType } : shape;
  const value = binding.bindShape(scope, keyed, current ?? fresh);

  if (problems.length === known && required && isEmpty(value)) binding.fail(requiredProperty(scope, scope.property()));
  if (problems.length > known) {
    binding.failedFields.add(scope.name);
  } else if (value === undefined) {
    if (shape.kind !== 'object' && current !== undefined) binding.record(scope, current);
  } else if (field.kind === 'argument' || value !== current || shape.kind !== 'object') {
    binding.guard(scope, () => field.set(value));
  }
}
