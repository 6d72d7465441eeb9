import type { ValueType } from '@vernal/context';
import type { FoundProperty } from '@vernal/context/internal';
import { ARGUMENTS_SOURCE, type Binding, type Owner } from './binding';
import { unknownType, wrongStructure } from './binding-errors';
import type { NameScope } from './name-scope';
import type { Shape } from './shape';
import type { ResolvedProperty } from './binding';

/** Converts one property to a single value. */
export function bindProperty(
  binding: Binding,
  name: string,
  found: FoundProperty,
  shape: Shape,
  owner: Owner,
): unknown {
  if (shape.kind !== 'value') return found.value ? binding.fail(unknownType(name, owner.label, found)) : undefined;
  const property = binding.resolve(found, owner);
  if (!property || isUnset(property, shape.type)) return undefined;
  return binding.convert(name, property, property.resolved, shape.type, owner);
}

/** `port: ${PORT:}` leaves the default. `--port 80`, which also gives an empty value, is a mistake. */
function isUnset({ resolved, source }: ResolvedProperty, type: ValueType): boolean {
  return type !== String && resolved.trim() === '' && source.name !== ARGUMENTS_SOURCE;
}

/** Text where a structure belongs is a mistake, unless it is a variable: MAIL and USER mean something else. */
export function isGivenText(binding: Binding, scope: NameScope, expected: string): boolean {
  const strongest = scope.cursors.find((cursor) => !cursor.isEmpty && !cursor.source.holdsVariables);
  const text = strongest && !strongest.hasChildren ? strongest.property() : undefined;
  if (text?.value) binding.fail(wrongStructure(scope.name, expected, 'a single value', text));
  return !!text?.value;
}
